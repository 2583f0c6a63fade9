import { spawnSync } from 'node:child_process';

function apt(...args) {
  const [command, ...rest] = [
    ...(process.getuid?.() === 0 ? [] : ['sudo', '-E']),
    'apt-get',
    ...args,
  ];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, rest, { stdio: 'inherit', env }).status === 0;
}

/** Installs Debian packages, or throws. */
export function install(packages) {
  if (apt('update', '-qq') && apt('install', '-y', '-qq', '--no-install-recommends', ...packages))
    return;
  throw new Error(
    `The tests need ${packages.join(', ')}, which apt could not install. Install them by hand.`,
  );
}

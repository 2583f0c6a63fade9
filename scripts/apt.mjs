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

/** Whether apt's lists, as they are, have a package. */
export const isOffered = (name) => spawnSync('apt-cache', ['show', name]).status === 0;

/** Installs Debian packages, or throws. Those of `extras` come along where apt has them. */
export function install(packages, extras = []) {
  const flags = ['-y', '-qq', '--no-install-recommends'];
  if (apt('update', '-qq') && apt('install', ...flags, ...packages, ...extras.filter(isOffered)))
    return;
  throw new Error(
    `The tests need ${[...packages, ...extras].join(', ')}, which apt could not install. Install them by hand.`,
  );
}

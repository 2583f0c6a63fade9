// Installs the programs that the browser tests drive, where they are missing and apt is at hand.
import { spawnSync } from 'node:child_process';
import { findChromium } from './chromium.mjs';

function apt(...args) {
  const command = process.getuid?.() === 0 ? ['apt-get'] : ['sudo', '-E', 'apt-get'];
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return (
    spawnSync(command[0], [...command.slice(1), ...args], { stdio: 'inherit', env }).status === 0
  );
}

if (!findChromium()) {
  const packages = ['chromium', 'fonts-liberation'];
  if (
    !apt('update', '-qq') ||
    !apt('install', '-y', '-qq', '--no-install-recommends', ...packages)
  ) {
    console.error(
      'Chromium is missing, and apt could not install it. Install it, or set CHROMIUM to its path.',
    );
    process.exit(1);
  }
}

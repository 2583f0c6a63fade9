import { existsSync } from 'node:fs';
import path from 'node:path';

function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync);
}

/** Chromium with no windows, tabs or address bar, which opens a page in a sixth of the CPU time. */
export const findHeadlessShell = () =>
  process.env.CHROMIUM ?? onPath('chromium-headless-shell', 'chrome-headless-shell');
export const findChromium = () =>
  process.env.CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome');
export const findFirefox = () => process.env.FIREFOX ?? onPath('firefox-esr', 'firefox');

/** Keeps the browser off the network, except for the pages that it is sent to. */
export const CHROMIUM_FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

// Installs the browsers and the web server that the tests drive, where they are missing.
import { existsSync } from 'node:fs';
import { install, isOffered } from './apt.mjs';
import { findChromium, findFirefox, findHeadlessShell } from './browsers.mjs';

const missing = [
  findChromium() ? [] : ['chromium', 'fonts-liberation'],
  findFirefox() ? [] : ['firefox-esr'],
].flat();
// A system without these still runs the tests: more slowly, or all but those behind nginx.
const extras = [
  findHeadlessShell() ? [] : ['chromium-headless-shell'],
  existsSync('/usr/sbin/nginx') ? [] : ['nginx'],
].flat();
if (missing.length > 0 || extras.some(isOffered)) install(missing, extras);

// Installs the browsers that the tests drive, where they are missing.
import { install } from './apt.mjs';
import { findChromium, findFirefox } from './browsers.mjs';

const missing = [
  findChromium() ? [] : ['chromium', 'fonts-liberation'],
  findFirefox() ? [] : ['firefox-esr'],
].flat();
if (missing.length > 0) install(missing);

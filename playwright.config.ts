import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, findChromium, findHeadlessShell } from './scripts/browsers.mjs';

// A folder per run, so that two runs do not clear each other's files. Workers inherit the name.
process.env.ESMX_TEST_RUN ??= String(process.pid);

export default defineConfig({
  testDir: 'e2e',
  testMatch: '**/*.spec.ts',
  outputDir: `test-results/${process.env.ESMX_TEST_RUN}`,
  // These only end a test that hangs, so they leave room for a machine many times slower.
  timeout: 900_000,
  expect: { timeout: 90_000, toPass: { timeout: 180_000 } },
  // One more than two cores hold, since many tests wait for a deadline, a poll or a download.
  workers: 3,
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    launchOptions: { executablePath: findHeadlessShell() ?? findChromium(), args: CHROMIUM_FLAGS },
  },
});

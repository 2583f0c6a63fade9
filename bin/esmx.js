#!/usr/bin/env node
// The root package's command. It makes sites, which then have @esmx/core's own `esmx`.
import { fileURLToPath } from 'node:url';
import { run } from '../packages/create-esmx/dist/index.js';

await run(process.argv.slice(2), {
  tarballs: fileURLToPath(new URL('../tarballs', import.meta.url)),
});

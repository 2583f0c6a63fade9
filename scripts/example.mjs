// Runs an `esmx` command in the example's hub, in this process so that signals reach the server.
import { fileURLToPath } from 'node:url';
import { run } from '@esmx/core/cli';

process.chdir(fileURLToPath(new URL('../examples/super-app/ssr-hub', import.meta.url)));
await run(process.argv.slice(2));

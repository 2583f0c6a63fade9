// Runs an `esmx` command in an example's hub, in this process so that signals reach the server.
import { fileURLToPath } from 'node:url';
import { run } from '@esmx/core/cli';

const HUBS = { 'super-app': 'ssr-hub', 'real-libraries': 'hub' };

const [example, ...command] = process.argv.slice(2);
process.chdir(fileURLToPath(new URL(`../examples/${example}/${HUBS[example]}`, import.meta.url)));
await run(command);

// Checks the types of the packages, then of every example module, its .vue files included.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const HUBS = ['super-app/ssr-hub', 'other-frameworks/shell', 'real-libraries/hub'].map((hub) =>
  path.join(root, 'examples', hub),
);
const require = createRequire(import.meta.url);

const TSC = [path.join(root, 'node_modules/typescript/bin/tsc')];
// vue-tsc needs the JavaScript compiler, which TypeScript 7 no longer has.
const VUE_TSC = [
  '-e',
  'const [vue, tsc] = process.argv.splice(1, 2, "vue-tsc"); require(vue).run(tsc);',
  require.resolve('vue-tsc'),
  require.resolve('@typescript/typescript6/lib/tsc.js'),
];

const ESMX = path.join(root, 'packages/core/bin/esmx.js');

/** Prints at the end, so that checks which run side by side do not mix their lines. */
async function check(label, args, cwd) {
  const child = spawn(process.execPath, args, { cwd });
  const [out, errors, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  console.log(`${out}${errors}${status === 0 ? 'ok    ' : 'FAILED'} ${label}`);
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

function checkModule(folder) {
  const sources = readdirSync(path.join(folder, 'src'), { recursive: true });
  const compiler = sources.some((file) => file.endsWith('.vue')) ? VUE_TSC : TSC;
  return check(path.basename(folder), [...compiler, '--project', '.', '--noEmit'], folder);
}

const modules = [];
const isBuilt =
  (await check('packages', [...TSC, '-b'], root)) &&
  (await check('their scripts', ['scripts/join-modules.mjs'], root));
for (const hub of isBuilt ? HUBS : []) {
  const label = `types across the modules of ${path.basename(hub)}`;
  if (!(await check(label, [ESMX, 'types'], hub))) continue;
  const folders = readdirSync(path.dirname(hub)).map((name) => path.join(hub, '..', name));
  modules.push(...folders.filter((folder) => existsSync(path.join(folder, 'package.json'))));
}

// vue-tsc uses one core, so each core takes the next module that is left.
await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    while (modules.length > 0) await checkModule(modules.pop());
  }),
);

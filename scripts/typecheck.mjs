// Checks the types of the packages, then of every example module, its .vue files included.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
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

function check(label, args, cwd) {
  const { status } = spawnSync(process.execPath, args, { cwd, stdio: 'inherit' });
  console.log(`${status === 0 ? 'ok    ' : 'FAILED'} ${label}`);
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

const ESMX = path.join(root, 'packages/core/bin/esmx.js');

for (const hub of check('packages', [...TSC, '-b'], root) ? HUBS : []) {
  if (!check(`types across the modules of ${path.basename(hub)}`, [ESMX, 'types'], hub)) continue;
  for (const name of readdirSync(path.dirname(hub))) {
    const folder = path.join(hub, '..', name);
    if (!existsSync(path.join(folder, 'package.json'))) continue;
    const sources = readdirSync(path.join(folder, 'src'), { recursive: true });
    const compiler = sources.some((file) => file.endsWith('.vue')) ? VUE_TSC : TSC;
    check(name, [...compiler, '--project', '.', '--noEmit'], folder);
  }
}

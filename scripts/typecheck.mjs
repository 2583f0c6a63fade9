// Checks the types of the packages, then of every example module, its .vue files included.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const example = path.join(root, 'examples/super-app');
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

const isReady =
  check('packages', [...TSC, '-b'], root) &&
  check(
    'types across modules',
    [path.join(root, 'packages/core/bin/esmx.js'), 'types'],
    path.join(example, 'ssr-hub'),
  );

for (const name of isReady ? readdirSync(example) : []) {
  const folder = path.join(example, name);
  if (!existsSync(path.join(folder, 'package.json'))) continue;
  const sources = readdirSync(path.join(folder, 'src'), { recursive: true });
  const compiler = sources.some((file) => file.endsWith('.vue')) ? VUE_TSC : TSC;
  check(name, [...compiler, '--project', '.', '--noEmit'], folder);
}

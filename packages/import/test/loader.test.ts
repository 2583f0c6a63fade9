import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { module } from './manifests.ts';

// In a process of its own, because the loader hooks into Node's.
test('a new composition evaluates only what changed, and its importers', () => {
  const root = mkdtempSync(path.join(tmpdir(), 'esmx loadér #'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const files = {
    'lib/shared.mjs': "console.log('lib'); export default {};",
    'hub/main.mjs': "import 'shared'; console.log('hub'); export { word } from 'remote/part';",
    'remote/part.mjs': "import 'shared'; import 'node:os'; export { word } from './inner.mjs';",
    'remote/inner.mjs': "export const word = 'one';",
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), text);
  }
  const modules = (hash) => [
    module('hub', {
      links: ['remote'],
      exports: { main: [] },
      imports: { shared: [], 'remote/part': [] },
    }),
    module('remote', { hash, links: ['lib'], exports: { part: [] }, imports: { shared: [] } }),
    module('lib', { provides: { shared: '1.0.0' } }),
  ];
  const script = `
    import { writeFileSync } from 'node:fs';
    import { link } from '@esmx/import';
    import { createLoader } from '@esmx/import/loader';
    const root = ${JSON.stringify(root)};
    const load = async (modules) => {
      const loader = createLoader(link('hub', modules).composition, { folderOf: (name) => root + '/' + name });
      console.log((await loader.import('hub', 'main.mjs')).word);
    };
    await load(${JSON.stringify(modules('a'))});
    writeFileSync(root + '/remote/inner.mjs', "export const word = 'two';");
    await load(${JSON.stringify(modules('b'))});
    await load(${JSON.stringify(modules('a'))});`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
    cwd: import.meta.dirname,
    encoding: 'utf8',
  });
  expect(output.trim().split('\n')).toEqual(['lib', 'hub', 'one', 'hub', 'two', 'one']);
});

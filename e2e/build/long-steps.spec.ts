import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from '@playwright/test';
import { ESMX, module, Process, Project } from '../support/project.ts';

let project;
test.afterEach(() => project.remove());

/** Code that never yields until the test has written that file. */
const blockUntil = (file) =>
  `while (!process.getBuiltinModule('fs').existsSync('${file}')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);`;

test('a long step says what it is doing, even while it blocks the process', async () => {
  project = new Project(
    module('hub', {
      options: `{ modules: { exports: [{ page: './src/page.ts' }] },
        devApp: async (esmx) => (await import('@esmx/rspack')).createRspackHtmlApp(esmx, {
          config() { ${blockUntil('compiled')} },
        }),
        postBuild() { ${blockUntil('finished')} } }`,
      files: { 'src/page.ts': 'export default 1;' },
    }),
  );
  const build = new Process([ESMX, 'build'], project.path('hub'));
  try {
    await build.waitFor(/Still writing types \("types: false".*; compiling hub, \d+ s\n/);
    project.write({ 'hub/compiled': '' });
    await build.waitFor(/Still running postBuild or packs of hub, \d+ s\n/);
    project.write({ 'hub/finished': '' });
    expect(await build.exited, build.output).toBe(0);
  } finally {
    await build.stop();
  }
});

test('a thousand files are compressed with few of them open at once', () => {
  const names = Array.from({ length: 1000 }, (_, at) => `part${at}.js`);
  const manifest = { format: 1, name: 'ui', version: '1.0.0', env: 'client', hash: 'a' };
  const empty = { links: {}, ranges: {}, bundled: {}, exports: {}, imports: {}, chunks: {} };
  const file = { size: 900, integrity: `sha256-${'A'.repeat(43)}=`, immutable: true };
  const files = Object.fromEntries(names.map((name) => [name, file]));
  project = new Project({
    ...Object.fromEntries(names.map((name) => [`client/${name}`, 'export {};'.repeat(90)])),
    'client/manifest.json': { ...manifest, ...empty, files },
    'run.mjs': `import { createJiti } from 'jiti';
      const jiti = createJiti(import.meta.url);
      const { precompress } = await jiti.import('../../packages/core/src/build/compress.ts');
      await precompress('.');`,
  });
  execFileSync('sh', ['-c', 'ulimit -n 128 && "$0" run.mjs', process.execPath], {
    cwd: project.root,
  });
  expect(fs.readdirSync(project.path('client'))).toHaveLength(3001);
});

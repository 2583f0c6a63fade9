import fs from 'node:fs';
import { rspack } from '@esmx/rspack';
import { expect, test } from '@playwright/test';
import { links, module, Project, REPO } from '../support/project.ts';

/** Writes the same program in other words, before the builder's patches see it, as a new Rspack might. */
const ANOTHER_RSPACK = `(compiler) => compiler.hooks.thisCompilation.tap('other', (compilation) => {
  compilation.hooks.processAssets.tap({ name: 'other', stage: -1999 }, () => {
    for (const { name, source } of process.env.OTHER ? compilation.getAssets() : []) {
      if (!name.endsWith('.js')) continue;
      const code = source.source().toString()
        .replaceAll('/* worker import */', '')
        .replaceAll('module.exports = import(', 'module.exports=import(')
        .replaceAll('.C =', '.installChunk =')
        .replace(/const folder = [^]*?nonce;/, '__webpack_require__.p = "/";');
      compilation.updateAsset(name, new compiler.rspack.sources.RawSource(code));
    }
  });
})`;

const parts = Array.from({ length: 40 }, (_, at) => [
  `node_modules/many/part${at}.js`,
  `export default ${at};`,
]);

const files = {
  ...module('remote', {
    options: { types: false, modules: { exports: ['root:src/far.ts'] } },
    files: { 'src/far.ts': 'export const far = 1;' },
  }),
  ...module('hub', {
    options: `{
      types: false,
      modules: { links: ${JSON.stringify(links('remote'))}, exports: ['root:src/count.ts', 'pkg:many'] },
      devApp: async (esmx) => (await import('@esmx/rspack')).createRspackApp(esmx, {
        config({ config }) { config.plugins.push(${ANOTHER_RSPACK}); },
      }),
    }`,
    files: {
      ...Object.fromEntries(parts),
      'node_modules/many/package.json': { name: 'many', version: '1.0.0', type: 'module' },
      'src/count.ts': 'export let count = 0; export const add = () => { count++; };',
      'src/work.ts': 'postMessage(1);',
      'src/entry.client.ts': `new Worker(new URL('./work.ts', import.meta.url));
        import('remote/src/far').then(console.log);`,
    },
  }),
};

test('a build fails by name where a patch of what Rspack writes no longer applies', async () => {
  const project = new Project(files);
  try {
    await project.build('hub');
    const { code, output } = await project.run('hub', ['build'], { OTHER: '1' });
    const named = [...output.matchAll(/\[RSPACK_CHANGED\] hub: The patch for (.*) does not fit/g)];
    expect(named.map(([, patch]) => patch).sort(), output).toEqual([
      'asset URLs',
      'live exports',
      'retried imports',
      'subpaths',
      'workers on a CDN',
    ]);
    expect(code).toBe(1);
  } finally {
    await project.remove();
  }
});

test('the builder takes only the minor of Rspack that is tested', () => {
  const { dependencies } = JSON.parse(
    fs.readFileSync(`${REPO}/packages/rspack/package.json`, 'utf8'),
  );
  const [major, minor] = rspack.rspackVersion.split('.');
  expect(dependencies['@rspack/core']).toMatch(new RegExp(`^~${major}\\.${minor}\\.\\d+$`));
});

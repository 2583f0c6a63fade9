import { expect, test } from '@playwright/test';
import { module, Project } from '../support/project.ts';
import { BUILDERS, builtBy } from '../vite/builders.ts';

const pkg = (name, files) =>
  Object.fromEntries(
    Object.entries({ 'package.json': { name, version: '1.0.0' }, ...files }).map(([file, text]) => [
      `node_modules/${name}/${file}`,
      text,
    ]),
  );

const files = module('app', {
  options: '{ types: false, modules: {} }',
  files: {
    ...pkg('reader', {
      'index.js':
        "exports.read = () => require('fs').readFileSync(require.resolve('./data.txt'), 'utf8');",
      'data.txt': 'own-data',
    }),
    ...pkg('modern', {
      'package.json': { name: 'modern', version: '1.0.0', type: 'module' },
      'index.js': `import { existsSync } from 'node:fs';
        import { fileURLToPath } from 'node:url';
        export const where = () => existsSync(fileURLToPath(import.meta.url).replace('index', 'other'));`,
      'other.js': '',
    }),
    ...pkg('native', {
      'index.js': "try { require('./addon.node'); } catch { exports.speed = 'slow'; }",
      'addon.node': Buffer.from('\x7fELF\0\0'),
    }),
    ...pkg('innocent', {
      'index.js': `// Unlike those that use __dirname.
        exports.help = () => require('fs').existsSync('.') && 'Pass __dirname';`,
    }),
    'src/entry.server.ts': `import { help } from 'innocent';
      import { where } from 'modern';
      import { speed } from 'native';
      import pino from 'pino';
      import { read } from 'reader';
      import express from 'express';
      import { renderToString } from 'react-dom/server';
      const log = pino({ transport: { target: 'pino-pretty', options: { colorize: false } } });
      export default (rc) => {
        log.info('rendered');
        rc.html = [read(), where(), speed, help(), typeof express, renderToString('react')].join();
      };`,
  },
});

for (const builder of BUILDERS) {
  test(`${builder} names a package that reads its own files, and one line makes it work`, async () => {
    const project = new Project(builtBy(builder, files));
    const named = (output) =>
      [...output.matchAll(/\[READS_OWN_FILES\][^"]*"(.*?)"/g)].map(([, name]) => name);
    try {
      const output = await project.build('app');
      expect(named(output).sort()).toEqual(['modern', 'native', 'pino', 'reader']);
      expect(output).toContain(`Add external: ['pino'] to "modules"`);

      project.edit(
        'app/src/entry.node.ts',
        '{}',
        "{ external: ['modern', 'native', 'pino', 'reader'] }",
      );
      for (const command of ['preview', 'dev']) {
        const server = await project.serve('app', [command]);
        expect(await (await fetch(server.url)).text()).toContain(
          'own-data,true,slow,Pass __dirname,function,react',
        );
        await server.waitFor(/INFO \(\d+\): rendered/);
        expect(named(server.output)).toEqual([]);
        await server.stop();
      }
    } finally {
      await project.remove();
    }
  });
}

import fs from 'node:fs';
import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';

let project;
test.afterEach(() => project.remove());

/** A module with code for browsers alone. `onServer` is the rest of its `config` hook. */
const widget = (name, onServer = '') =>
  module(name, {
    options: `{ types: false, modules: { exports: [{ card: { client: './src/card.ts', server: false } }] },
      devApp: async (esmx) => (await import('@esmx/rspack')).createRspackHtmlApp(esmx, {
        config({ config, buildTarget }) {
          console.log('${name} configures', buildTarget);
          if (buildTarget === 'server') { ${onServer} }
        },
      }) }`,
    files: { 'src/card.ts': 'export default 1;' },
  });

test('a side with no code gets its hook and its manifest, and is compiled if the hook gives it work', async () => {
  project = new Project({
    ...widget('plain'),
    ...widget('plugged', "config.plugins.push(() => console.log('the plugin ran'));"),
    ...widget('entered', "config.entry.extra = './src/card.ts';"),
    ...module('hub', {
      options: { types: false, modules: { links: links('plain', 'plugged', 'entered') } },
    }),
  });
  const output = await project.build('hub');
  expect(output).toContain('plain configures server');
  expect(output).toContain('the plugin ran');
  expect(fs.readdirSync(project.path('entered/dist/server')).join()).toMatch(/extra\.\w+\.mjs/);
  expect(fs.readdirSync(project.path('plain/dist/server'))).toEqual(['manifest.json']);
  const manifestOf = (name) => project.read(`${name}/dist/server/manifest.json`);
  expect(manifestOf('plain')).toBe(manifestOf('plugged').replace('plugged', 'plain'));
});

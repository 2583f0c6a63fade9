import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';

test('a settings file in a legacy encoding is named, with the remedy', async () => {
  const legacy = (text) => Buffer.from(text, 'latin1');
  const remote = (name, files) =>
    module(name, {
      options: { types: false, modules: { exports: [{ page: './src/page.ts' }] } },
      files: { 'src/page.ts': 'export default 1;', ...files },
    });
  const project = new Project({
    ...module('hub', {
      options: { types: false, modules: { links: links('shop', 'blog', 'news') } },
      files: { 'package.json': legacy('{\n"name": "hub",\n"description": "Fuß"\n}') },
    }),
    ...remote('shop', { 'package.json': legacy('{ "name": "shop", "author": "Zoë" }') }),
    ...remote('blog', { 'tsconfig.json': legacy('{\n// Größe\n}') }),
    ...remote('news', { 'tsconfig.json': { extends: '../base.json' } }),
    'base.json': legacy('{ /* Größe */ }'),
  });
  try {
    const { code, output } = await project.run('hub', ['build']);
    expect(code).toBe(1);
    const named = output.matchAll(/\[BAD_JSON\] .*line (\d).*\n +File: +(.*)\n.*save it as UTF-8/g);
    expect([...named].map(([, line, file]) => `${file}:${line}`).sort()).toEqual(
      ['base.json:1', 'blog/tsconfig.json:2', 'hub/package.json:3', 'shop/package.json:1'].map(
        (place) => project.path(place),
      ),
    );
    expect(output).not.toContain('COMPILE_ERROR');
  } finally {
    await project.remove();
  }
});

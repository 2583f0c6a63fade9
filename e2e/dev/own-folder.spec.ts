import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { ESMX, links, module, Process, Project } from '../support/project.ts';

const TAILWIND = {
  'postcss.config.mjs': `export default { plugins: { '@tailwindcss/postcss': {} } };`,
  'src/style.css': `@import 'tailwindcss';`,
};

/** It reads its folder and its variables as it loads, and sets one, as dotenv does. */
const SHOP = `import fs from 'node:fs';
import Components from 'unplugin-vue-components/rspack';
process.env.SHOP_SECRET = fs.readFileSync('secret.txt', 'utf8');
const seen = [process.env.SHOP_SECRET, process.env.HUB_SECRET, process.env.SHELL_WORD].join();
export default {
  types: false,
  modules: { exports: [{ page: './src/page.ts' }] },
  devApp: async (esmx) => (await import('@esmx/rspack-vue')).createRspackVue3App(esmx, {
    definePlugin: { SEEN: JSON.stringify(seen) },
    config({ config }) { config.plugins.push(Components({ dts: false })); },
  }),
  postBuild: async (esmx) => fs.writeFileSync('modules.txt', String((await esmx.getManifestList('client')).length)),
};`;

const HUB = `process.env.HUB_SECRET = 'hub';
export default {
  types: false,
  modules: { links: ${JSON.stringify(links('shop', 'blog'))} },
  server: async (esmx) => (await import('node:http')).createServer(esmx.handler).listen(process.env.PORT, '127.0.0.1'),
};`;

function site() {
  return new Project({
    // A repository of its own: in a folder that Git ignores, Tailwind heeds no ignore file.
    '.git/HEAD': 'ref: refs/heads/main\n',
    node_modules: { symlink: 'examples/real-libraries/node_modules' },
    ...module('hub', {
      files: {
        'src/entry.node.ts': HUB,
        'here.txt': 'hub folder',
        'src/entry.client.ts': `import 'shop/page'; import 'blog/page';`,
        'src/entry.server.ts': `import fs from 'node:fs';
          import * as shop from 'shop/page';
          import { classes } from 'blog/page';
          export default async (rc) => {
            const facts = [await shop.html(), shop.seen, classes, process.env.SHOP_SECRET, fs.readFileSync('here.txt')];
            rc.html = facts.join('|') + rc.css();
          };`,
      },
    }),
    ...module('shop', {
      pkg: { dependencies: { vue: '^3' } },
      files: {
        ...TAILWIND,
        'secret.txt': 'shop',
        'src/entry.node.ts': SHOP,
        'src/components/Price.vue': '<template><b class="p-4">price</b></template>',
        'src/Page.vue': '<template><Price /></template>',
        'src/page.ts': `import './style.css';
          import { createSSRApp } from 'vue';
          import { renderToString } from 'vue/server-renderer';
          import Page from './Page.vue';
          export const seen = SEEN;
          export const html = () => renderToString(createSSRApp(Page));`,
      },
    }),
    ...module('blog', {
      options: { types: false, modules: { exports: [{ page: './src/page.ts' }] } },
      files: { ...TAILWIND, 'src/page.ts': `import './style.css'; export const classes = 'm-7';` },
    }),
  });
}

function bytesOf(project, name) {
  const dist = project.path(name, 'dist');
  const files = fs.readdirSync(dist, { recursive: true }).sort();
  return Object.fromEntries(
    files
      .filter((file) => fs.statSync(path.join(dist, file)).isFile())
      .map((file) => [
        file,
        createHash('sha256')
          .update(fs.readFileSync(path.join(dist, file)))
          .digest('hex'),
      ]),
  );
}

/** The page's text, and the spacing utilities of each of its stylesheets. */
async function visit({ url }) {
  const html = await (await fetch(url)).text();
  const sheets = [...html.matchAll(/href="(\/(\w+)\/[^"]+\.css)"/g)].map(async ([, href, name]) => [
    name,
    (await (await fetch(url + href)).text()).match(/\.[pm]-\d+/g)?.join(),
  ]);
  return { text: html.split('<link')[0], ...Object.fromEntries(await Promise.all(sheets)) };
}

const PAGE = {
  text: '<b class="p-4">price</b>|shop,,shell|m-7||hub folder',
  shop: '.p-4',
  blog: '.m-7',
};
const env = { SHELL_WORD: 'shell' };

function isRunning(pid) {
  try {
    return process.kill(pid, 0) && !/\) Z /.test(stateOf(pid));
  } catch {
    return false;
  }
}

/** An orphan that has ended stays listed where nothing collects it, as in a container. */
function stateOf(pid) {
  return process.platform === 'linux' ? fs.readFileSync(`/proc/${pid}/stat`, 'utf8') : '';
}

let project;
test.afterEach(() => project.remove());

test('Tailwind, auto-imports and variables are the same from any folder', async () => {
  project = site();
  const { code, output } = await project.run('hub', ['validate', '--json'], env);
  expect(code, output).toBe(0);
  await project.build('hub', env);
  expect(await visit(await project.serve('hub'))).toEqual(PAGE);
  expect(project.read('shop/modules.txt')).toBe('3');

  for (const name of ['shop', 'blog']) {
    const fromHub = bytesOf(project, name);
    expect(await project.build(name, env)).toContain(`${name} is unchanged`);
    expect((await project.run(name, ['build', '--force'], env)).code).toBe(0);
    expect(bytesOf(project, name)).toEqual(fromHub);
  }

  const own = bytesOf(project, 'blog');
  project.write({
    'program.mjs': `import { Esmx } from '@esmx/core';
      const modules = { exports: [{ page: './src/page.ts' }] };
      await new Esmx({ root: 'blog', types: false, modules, postBuild: () => console.log('inline hook') })
        .build({ force: true });`,
  });
  const program = new Process(['program.mjs'], project.root, { NODE_ENV: 'production' });
  expect(await program.exited, program.output).toBe(0);
  expect(program.output).toContain('inline hook');
  expect(bytesOf(project, 'blog')).toEqual(own);

  project.write({ 'shop/secret.txt': 'changed' });
  expect(await project.build('hub', env)).toContain('shop built in');
});

test('so they are in dev, from the hub and from a remote', async () => {
  project = site();
  const dev = await project.serve('hub', ['dev'], env);
  expect(await visit(dev)).toEqual(PAGE);
  project.edit('blog/src/page.ts', 'm-7', 'm-9');
  await expect.poll(async () => (await visit(dev)).blog).toContain('.m-9');
  await dev.stop();

  project.edit('blog/src/page.ts', 'm-9', 'm-7');
  const inHub = await project.serve('shop', ['dev', '--hub', '../hub'], env);
  expect(await visit(inHub)).toEqual(PAGE);
});

test('a module that shares the process builds the same from any folder', async () => {
  const remote = (name, dependencies, files) =>
    module(name, {
      pkg: { dependencies },
      options: { types: false, modules: { exports: [{ page: './src/page.ts' }] } },
      files,
    });
  const component = {
    'src/page.ts': `export { default } from './Page.vue';`,
    'src/Page.vue': `<template><p :class="$style.a">text</p></template>
      <script>export default { name: 'Page' };</script>
      <style scoped lang="less">p { color: red; }</style>
      <style module lang="scss">@use 'part'; .a { margin: part.$gap; }</style>`,
    'src/_part.scss': '$gap: 1px;',
  };
  const names = ['react', 'vue3', 'vue2'].map((name) => `with-${name}`);
  project = new Project({
    ...module('hub', { options: { types: false, modules: { links: links(...names) } } }),
    ...remote(
      'with-react',
      { react: '^19' },
      {
        'src/page.ts': `export { Page } from './Page.tsx';`,
        'src/Page.tsx': `import css from './a.module.css'; export const Page = () => <p className={css.a} />;`,
        'src/a.module.css': '.a { color: red; }',
      },
    ),
    ...remote('with-vue3', { vue: '^3' }, component),
    ...remote(
      'with-vue2',
      { vue: '^2' },
      { ...component, 'node_modules/vue': { symlink: 'node_modules/vue2' } },
    ),
  });
  await project.build('hub');
  for (const name of names) {
    const fromHub = bytesOf(project, name);
    expect((await project.run(name, ['build', '--force'])).code).toBe(0);
    expect(bytesOf(project, name)).toEqual(fromHub);
  }
});

/** A hub with one remote, whose `devApp` first runs `code`. */
function withDevApp(code) {
  return new Project({
    ...module('hub', {
      options: { types: false, modules: { links: links('shop') } },
      files: { 'src/entry.server.ts': `export default (rc) => { rc.html = 'page'; };` },
    }),
    ...module('shop', {
      options: `{ types: false, modules: { exports: [{ page: './src/page.ts' }] }, async devApp(esmx) {
        console.log('pid', String(process.pid)); ${code};
        return (await import('@esmx/rspack')).createRspackHtmlApp(esmx);
      } }`,
      files: { 'src/page.ts': 'export default 1;' },
    }),
  });
}

async function pidIn(command) {
  await command.waitFor(/pid \d+\n/);
  return Number(/pid (\d+)/.exec(command.output)[1]);
}

test("a module's process that fails or dies is reported, and dev goes on", async () => {
  project = withDevApp(`if (process.env.END) process.exit(7); if (process.env.THROW) null.oops`);
  const ended = await project.run('hub', ['build'], { END: '1' });
  expect(ended.code).toBe(1);
  expect(ended.output).toMatch(/\[PROCESS_ENDED\] .*exit code 7.*\n.*shop\n/);
  const thrown = await project.run('hub', ['build'], { THROW: '1' });
  expect(thrown.output).toMatch(/\[HOOK_FAILED\] devApp threw: .*oops[\s\S]*entry\.node\.ts:2/);
  expect(fs.readdirSync(project.path('shop')).join()).not.toContain('dist');

  const dev = await project.serve('hub', ['dev']);
  const page = async () => (await fetch(dev.url)).text();
  expect(await page()).toBe('page');
  process.kill(await pidIn(dev), 'SIGKILL');
  await expect.poll(page).toContain('[PROCESS_ENDED] shop');
  project.edit('shop/src/entry.node.ts', 'types', ' types');
  await expect.poll(page).toBe('page');
});

test("a module's process ends with its parent, even one that is stuck", async () => {
  project = withDevApp('for (const end = Date.now() + 60_000; Date.now() < end; );');
  const build = new Process([ESMX, 'build'], project.path('hub'));
  const pid = await pidIn(build).finally(() => build.child.kill('SIGKILL'));
  expect(pid).not.toBe(build.child.pid);
  await expect.poll(() => isRunning(pid)).toBe(false);
});

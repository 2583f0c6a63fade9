import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { test } from '../support/page.ts';
import { REPO, startServer } from '../support/project.ts';
import { sh } from './shell.ts';

test.describe.configure({ timeout: 2_400_000 });

const TARBALLS = path.join(REPO, 'tarballs');
const bin = (name) => path.join(REPO, 'node_modules/.bin', name);

let outside;
async function installRoot(name, source) {
  const folder = path.join(outside, name);
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, 'package.json'), '{}');
  await sh(folder, 'npm', 'install', source);
}

async function create(root, name, template) {
  await sh(path.join(outside, root), 'npx', 'esmx', 'create', `../${name}`, '--template', template);
  return path.join(outside, name);
}

test.beforeAll(async () => {
  outside = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'esmx outside ')));
  await sh(REPO, process.execPath, 'scripts/pack.mjs');
  const [root] = fs.readdirSync(TARBALLS).filter((name) => /^esmx-\d/.test(name));
  await installRoot('from-tarball', path.join(TARBALLS, root));
});
test.afterAll(() => fs.rmSync(outside, { recursive: true }));

/** Runs the command of a module's script, and clicks the counter of each page that the links lead to. */
async function use(page, folder, script, links = []) {
  const { scripts } = JSON.parse(fs.readFileSync(path.join(folder, 'package.json')));
  expect(scripts[script]).toBe(`esmx ${script}`);
  const esmx = ['.', '../..']
    .map((up) => path.join(folder, up, 'node_modules/@esmx/core/bin/esmx.js'))
    .find(fs.existsSync);
  const server = await startServer([esmx, script], folder);
  try {
    for (const link of [undefined, ...links]) {
      const url = `${server.url}/${link?.toLowerCase() ?? ''}`;
      expect(await (await fetch(url)).text(), server.output).toContain('Count: ');
      await (link ? page.getByRole('link', { name: link }).click() : page.goto(url));
      await expect(page.locator('h1')).toHaveText(link ?? /./);
      await expect(async () => {
        await page.getByRole('button').click();
        await expect(page.getByRole('button')).toHaveText(/Count: [1-9]/, { timeout: 500 });
      }).toPass();
    }
    await page.screenshot({ path: test.info().outputPath(`${script}.png`) });
    await page.goto('about:blank');
  } finally {
    await server.stop();
  }
}

async function install(site) {
  expect(await sh(site, 'npm', 'install', '--loglevel=http')).not.toMatch(
    /@esmx%2f|\/create-esmx /,
  );
  const { packages } = JSON.parse(fs.readFileSync(path.join(site, 'package-lock.json')));
  const ours = Object.entries(packages).filter(([name]) =>
    /node_modules\/(@esmx\/[\w-]+|create-esmx)$/.test(name),
  );
  expect(ours.length).toBeGreaterThan(3);
  for (const [name, { resolved }] of ours) expect(resolved, name).toMatch(/^file:.*vendor\/esmx\//);
}

test('publint and are-the-types-wrong pass on every package', async () => {
  const names = fs.readdirSync(TARBALLS);
  expect(names).toHaveLength(fs.readdirSync(path.join(REPO, 'packages')).length + 1);
  for (const name of names) {
    await Promise.all([
      sh(TARBALLS, bin('publint'), 'run', name, '--strict'),
      // That entry point holds only ambient types, and no code to compare them with.
      sh(
        TARBALLS,
        bin('attw'),
        name,
        '--profile',
        'esm-only',
        '--no-definitely-typed',
        '--exclude-entrypoints',
        './types',
      ),
    ]);
  }
});

for (const template of ['react', 'vue3', 'vue2', 'html', 'provider']) {
  test(`the ${template} template installs, checks, builds and runs`, async ({ page }) => {
    const site = await create('from-tarball', template, template);
    await install(site);
    await Promise.all([sh(site, 'npm', 'run', 'typecheck'), use(page, site, 'dev')]);
    await sh(site, 'npm', 'run', 'build');
    await use(page, site, 'start');
  });
}

test('the root package brings all that adopt needs', async () => {
  const app = path.join(outside, 'adopted');
  fs.cpSync(path.join(REPO, 'node_modules/create-vite/template-vue'), app, { recursive: true });
  await sh(app, process.execPath, '../from-tarball/node_modules/esmx/bin/esmx.js', 'adopt');
  expect(fs.readdirSync(path.join(app, 'vendor/esmx')).join()).toContain('esmx-vite-');
});

test('a super-app grows by add, and runs with production dependencies alone', async ({ page }) => {
  const site = await create('from-tarball', 'super-app', 'super-app');
  const hub = path.join(site, 'modules/hub');
  await install(site);
  await sh(site, 'npx', 'esmx', 'add', 'remote', 'account', '--framework', 'vue2');
  await sh(site, 'npx', 'esmx', 'add', 'provider', 'lodash@^4');
  await install(site);
  const links = ['Orders', 'Catalogue', 'Account'];
  await use(page, hub, 'dev', links);
  expect(await sh(site, 'npm', 'run', 'build')).toMatch(/libs-lodash built/);
  await sh(site, 'npm', 'run', 'typecheck');

  await sh(site, 'npm', 'ci', '--omit=dev');
  const installed = fs.readdirSync(site, { recursive: true });
  expect(
    installed.filter((name) => /node_modules.(@rspack|@esmx.rspack|webpack)$/.test(name)),
  ).toEqual([]);
  await use(page, hub, 'start', links);
});

test('a super-app from a git URL runs under pnpm', async ({ page }) => {
  await installRoot('from-git', `git+${pathToFileURL(REPO).href.replace(/\/$/, '')}`);
  const site = await create('from-git', 'with-pnpm', 'super-app');
  await sh(site, bin('pnpm'), 'install', '--no-frozen-lockfile');
  expect(fs.readFileSync(path.join(site, 'pnpm-lock.yaml'), 'utf8')).not.toMatch(
    /@esmx\/[\w-]+@\d/,
  );
  await sh(site, bin('pnpm'), 'run', 'build');
  await use(page, path.join(site, 'modules/hub'), 'start', ['Orders', 'Catalogue']);
});

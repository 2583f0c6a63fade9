import fs from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { surveyFor, withProviders } from '../src/project/published-site.ts';
import { publish } from '../src/release/publish/publish.ts';
import { WritableStore } from '../src/release/publish/store.ts';
import { readArtifact } from '../src/site/artifact.ts';
import { writeBuild } from './store-builds.ts';

let root;
beforeEach(() => {
  root = fs.mkdtempSync(path.join(tmpdir(), 'esmx-site-'));
});
afterEach(() => fs.rmSync(root, { recursive: true }));

async function put(name, more, ...linked) {
  const links = Object.fromEntries(linked.map((each) => [each, `../${each}/dist`]));
  const { dist } = writeBuild(path.join(root, name), name, { ...more, links });
  const store = new WritableStore(path.join(root, 'store'));
  await publish(store, readArtifact(dist), { keep: 20, force: true });
}

const HUB = { entry: '//' };

/** The remote "blog", with these versions installed. */
function blog(store = {}, installed = {}) {
  const own = path.join(root, 'own');
  const write = (folder, pkg) => {
    fs.mkdirSync(path.join(own, folder), { recursive: true });
    fs.writeFileSync(path.join(own, folder, 'package.json'), JSON.stringify(pkg));
  };
  write('.', { dependencies: installed });
  for (const [name, version] of Object.entries(installed))
    write(`node_modules/${name}`, { version });
  const settings = { store: { location: '../store', hub: true, ...store } };
  return { name: 'blog', root: own, links: {}, config: { exports: {} }, settings };
}

async function linksOf(installed) {
  const remote = blog({}, installed);
  return Object.keys(withProviders(remote, await surveyFor(remote)).links);
}

test('the hub is the only one, the one that links the remote, or the one that is named', async () => {
  await put('libs', { provides: { react: '19.0.0' } });
  await expect(surveyFor(blog())).rejects.toThrow(/NO_HUB.*shows no hub/);
  await put('shop', HUB, 'libs');
  expect((await surveyFor(blog())).hub).toBe('shop');
  await put('admin', HUB);
  await expect(surveyFor(blog())).rejects.toThrow(/several hubs: admin, shop/);
  expect((await surveyFor(blog({ hub: 'shop' }))).hub).toBe('shop');
  await put('admin', HUB, 'blog');
  expect((await surveyFor(blog())).hub).toBe('admin');

  await expect(surveyFor(blog({ hub: 'libs' }))).rejects.toThrow(/"libs" has no pages/);
  await expect(surveyFor(blog({ hub: 'shpo' }))).rejects.toThrow(/NOT_IN_STORE.*shpo/);
  await expect(surveyFor(blog({ location: undefined }))).rejects.toThrow(/no store\.location/);
});

test('a remote links the providers of its majors, and hears of those that it cannot', async () => {
  const warned = vi.spyOn(console, 'error').mockImplementation(() => {});
  await put('vue2', { provides: { vue: '2.7.16', adapter: '0.1.1' } });
  await put('vue3', { provides: { vue: '3.5.0', adapter: '0.1.1' } });
  await put('unused', { provides: { lodash: '4.0.0' } });
  await put('stray', { provides: { dayjs: '1.0.0' } });
  await put('ring', { provides: { zod: '4.0.0' } }, 'blog');
  await put('shop', HUB, 'vue2', 'vue3', 'unused', 'ring');

  expect(await linksOf({ vue: '3.6.0', adapter: '0.1.2', dayjs: '1.0.0' })).toEqual(['vue3']);
  expect(warned).not.toHaveBeenCalled();
  expect(await linksOf({ lodash: '3.10.0', zod: '4.0.0' })).toEqual([]);
  expect(warned.mock.calls.join()).toMatch(/cannot link ring.*zod 4.*cannot link unused.*lodash 4/);
});

test('a provider counts that only a mounted remote links', async () => {
  await put('vue3', { provides: { vue: '3.5.0' } });
  await put(
    'news',
    {
      exports: { routes: 'export default [];' },
      mount: { path: '/news', label: 'News', export: 'routes' },
    },
    'vue3',
  );
  await put('shop', { ...HUB, imports: { 'esmx:mounts': ['default'] } });
  expect(await linksOf({ vue: '3.5.0' })).toEqual(['vue3']);
});

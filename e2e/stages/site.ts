import { expect } from '@playwright/test';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { test as base } from '../deploy/site.ts';
import { links } from '../support/project.ts';
import { request } from '../support/request.ts';

/** A whole document with each remote's word. It would like to be cached, and says how it was linked. */
const ENTRY = `export default async (rc) => {
  const word = (loading) => loading.then(async (module) => (await module.visit?.(rc.params.url, rc), module.word), () => 'failed');
  const words = [await word(import('shop/page')), await word(import('blog/page'))].join();
  if (rc.params.url === '/?js') rc.importmapMode = 'js';
  rc.headers.set('cache-control', 'public, max-age=60');
  rc.headers.set('cdn-cache-control', 'max-age=60');
  rc.headers.set('x-map', JSON.stringify(await rc.esmx.getImportMap('client')));
  rc.html = '<!doctype html><html><body><h1>' + words + '</h1>' + rc.importmap() + '</body></html>';
};`;

/** The small site of the deploy tests, with everything published and a hub that writes documents. */
export const test = base.extend({
  site: async ({ site }, use) => {
    site.hub = (options = '') => {
      const imports = { 'shop/page': ['word'], 'blog/page': ['word'] };
      const all = { entry: ENTRY, imports, links: links('shop', 'blog') };
      writeBuild(site.path('hub'), 'hub', { ...all, options: `statusEndpoint: true, ${options}` });
    };
    site.hub();
    await site.run('', ['keygen', 'key']);
    site.publishAll = async (...flags) => {
      await site.esmx('libs', 'publish', ...flags);
      for (const name of ['shop', 'blog']) await site.deploy(name, 'old', {}, ...flags);
    };
    site.stage = (...args) => site.esmx('hub', 'stage', ...args);
    await use(site);
  },
});

/** A page, with its `words`, its `badge` as text, and the `cookie` that it sets. */
export async function get(hub, path = '/', headers = {}) {
  const answer = await request(hub.url, path, { connection: 'close', ...headers });
  const badge = /<aside.*<\/aside>/s.exec(answer.text)?.[0].replace(/<.*?>/g, '');
  const cookie = answer.headers['set-cookie']?.[0].split(';')[0];
  return { ...answer, words: /<h1>(.*)<\/h1>/.exec(answer.text)?.[1], badge, cookie };
}

export function poll(hub, path, field = 'words', headers = {}) {
  return expect.poll(async () => (await get(hub, path, headers))[field], { intervals: [25] });
}

export async function statusOf(hub) {
  return JSON.parse((await get(hub, '/__esmx/status')).text);
}

/** A remote that needs that version of the provider's package, by a name that only it exports. */
export const needing = (name) => ({ imports: { shared: [name] } });

/** The provider with those exports. */
export const offering = (...names) => ({
  exports: { shared: names.map((name) => `export const ${name} = 1;`).join('') },
});

import { expect } from '@playwright/test';
import { open, sidebarLink, site, test } from './site.ts';

/** Text that stands in a library's own code, minified or not, and not in that of its users. */
const LIBRARIES = {
  react: /React\.Children\.only expected/,
  vue3: /__VUE_SSR_SETTERS__/,
  vue2: /\.prototype\.\$forceUpdate ?=/,
  router: /scrollRestoration/,
  lodash: /__lodash_hash_undefined__/,
};
const RENDERERS = {
  'react-dom/server': /\.renderToStaticMarkup ?=/,
  'vue/server-renderer': /ssrRenderSuspense/,
  'vue-server-renderer': /\.createBundleRenderer ?=/,
};

/** A name for each copy that the sources hold. */
function copiesIn(sources, libraries) {
  return Object.entries(libraries).flatMap(([name, mark]) =>
    sources.filter((source) => mark.test(source)).map(() => name),
  );
}

function watchScripts(page) {
  const texts = [];
  page.on('response', (response) => {
    if (response.request().resourceType() === 'script') texts.push(response.text());
  });
  return async () => copiesIn(await Promise.all(texts), { ...LIBRARIES, ...RENDERERS });
}

export function sharing(command) {
  for (const [url, libraries] of Object.entries({
    '/react': ['react', 'router', 'lodash'],
    '/vue': ['react', 'vue3', 'router', 'lodash'],
    '/vue2': ['react', 'vue2', 'router'],
  })) {
    test(`${url} downloads ${libraries.join(', ')} and no other library`, async ({ page }) => {
      const downloaded = watchScripts(page);
      await open(page, url);
      expect(await downloaded()).toEqual(libraries);
    });
  }

  test('each library exists once, in the browser and on the server', async ({ page, request }) => {
    const downloaded = watchScripts(page);
    await open(page, '/');
    for (const name of ['Orders', 'Catalogue', 'Account']) {
      await sidebarLink(page, name).click();
      await expect(page).toHaveTitle(name);
    }
    expect(await downloaded()).toEqual(Object.keys(LIBRARIES));

    for (const url of ['/react', '/vue', '/vue2']) await expect(await request.get(url)).toBeOK();
    const scripts = await (await request.get('/probe/scripts')).json();
    // In dev the compilers share the process, and bring libraries of their own.
    const own = scripts.filter(({ url }) => command === 'start' || url.includes(site.project.root));
    const sources = own.map(({ source }) => source);
    expect(copiesIn(sources, LIBRARIES)).toEqual(Object.keys(LIBRARIES));
    // This shows that the renderers would have been noticed in the browser.
    expect([...new Set(copiesIn(sources, RENDERERS))]).toEqual(Object.keys(RENDERERS));
  });
}

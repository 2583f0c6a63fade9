import { expect, test } from '@playwright/test';
import { bothReleases, deploy, old, REMOTES } from '../promises/mix.ts';
import { svg } from '../support/page.ts';
import { ESMX, startServer } from '../support/project.ts';

const PUBLIC = {
  'logo.svg': svg('red'),
  'img/a+b é.svg': svg('blue'),
  'manifest.json': '{ "name": "Orders" }',
  LICENSE: 'MIT',
};

test("public files travel through a store, to today's hub and to that of 0.1.0", async () => {
  const project = bothReleases();
  const servers = [];
  try {
    for (const [name, text] of Object.entries(PUBLIC)) {
      project.write({ [`new/orders/public/${name}`]: text });
    }
    await project.build('new/hub');
    const store = project.path('store');
    const { code, output } = await project.run('new/orders', ['publish', store]);
    expect(code, output).toBe(0);
    expect(project.read('store/public/orders/img/a+b é.svg')).toBe(PUBLIC['img/a+b é.svg']);

    // Their own copies of the remotes have no public files, so these come from the store.
    const start = async (script, from) => {
      servers.push(await startServer([...script, '--store', store], deploy(project, from)));
      const { url } = servers.at(-1);
      return (name) => fetch(`${url}/orders/${name.split('/').map(encodeURIComponent).join('/')}`);
    };
    const today = await start([ESMX, 'start'], old(...REMOTES));
    for (const [name, text] of Object.entries(PUBLIC)) {
      expect(await (await today(name)).text(), name).toBe(text);
    }
    const before = await start(['dist/index.mjs'], old('hub', 'router', ...REMOTES));
    for (const name of ['logo.svg', 'img/a+b é.svg']) {
      expect(await (await before(name)).text(), name).toBe(PUBLIC[name]);
    }
    expect((await before('manifest.json')).status).toBe(404);
  } finally {
    await Promise.all(servers.map((each) => each.stop()));
    await project.remove();
  }
});

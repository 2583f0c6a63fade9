import fs from 'node:fs';
import { expect } from '@playwright/test';
import { snapshot } from '../../packages/core/test/store-builds.ts';
import { SERVERS } from '../deploy/servers.ts';
import { onVisit, steadyLoad } from '../deploy/site.ts';
import { get, needing, offering, poll, statusOf, test } from './site.ts';

test('a link opens its stage to its holder alone, uncached, until the stage is left', async ({
  site,
}) => {
  await site.publishAll();
  const hub = await site.follow();
  const before = await get(hub);
  const plain = { 'notes.txt': 'soon' };
  const staged = await site.deploy('shop', 'new', { plain }, '--stage', 'next');
  const { preview, url } = staged;
  expect(preview).toMatch(/^\?esmx-preview=[\da-f]{32}$/);
  await poll(hub, `/${preview}`).toBe('new,old');

  const { cookie, headers } = await get(hub, `/${preview}`);
  expect(headers['set-cookie']).toEqual([`${preview.slice(1)}; Path=/; HttpOnly; SameSite=Lax`]);
  const page = await get(hub, '/?js', { cookie: `a=b; ${cookie}` });
  expect(page).toMatchObject({ words: 'new,old', badge: 'Preview of next Leave preview' });
  expect(page.headers).toMatchObject({
    'cache-control': 'private, no-store',
    'x-robots-tag': 'noindex, nofollow',
    'x-map': expect.stringContaining(url),
  });
  expect(page.headers['cdn-cache-control']).toBeUndefined();

  // Everybody else gets what they got, to the header.
  const wrong = preview.replace(/.$/, (last) => (last === '0' ? '1' : '0'));
  for (const [path, sent] of [
    ['/'],
    [`/${wrong}`],
    ['/?esmx-preview=next'],
    ['/', wrong.slice(1)],
  ]) {
    const other = await get(hub, path, sent ? { cookie: sent } : {});
    expect([other.text, other.headers]).toEqual([
      before.text,
      { ...before.headers, date: other.headers.date },
    ]);
  }

  // Hashed files need no cookie. Others are the stage's visitors' alone, in the store too.
  const [, map] = /src="([^"]+)"/.exec(page.text);
  for (const path of [url, map]) expect((await get(hub, path)).status).toBe(200);
  expect((await get(hub, '/shop/notes.txt')).status).toBe(404);
  expect(await get(hub, '/shop/notes.txt', { cookie })).toMatchObject({
    text: 'soon',
    headers: { 'cache-control': 'private, no-store' },
  });
  expect(fs.existsSync(site.path('store/public', url))).toBe(true);
  const exposed =
    JSON.stringify(snapshot(site.path('store/public'))) + site.read('store/store.json');
  for (const secret of [preview.split('=')[1], 'notes.txt']) {
    expect(exposed + hub.output + JSON.stringify(await statusOf(hub))).not.toContain(secret);
  }

  const tab = { 'sec-fetch-dest': 'document', 'x-forwarded-proto': 'https' };
  expect((await get(hub, `/a/b:c${preview}&q=1`, tab)).headers).toMatchObject({
    location: './b:c?q=1',
    'set-cookie': [expect.stringMatching(/; Secure$/)],
  });
  expect(await get(hub, '/?esmx-preview=off', { cookie })).toMatchObject({
    words: 'old,old',
    badge: undefined,
    cookie: 'esmx-preview=',
  });

  // The link holds for the stage's later releases, and for no later stage of that name.
  site.remote('blog', 'new');
  const waited = await site.run('blog', ['publish', site.store, '--stage=next', '--wait', hub.url]);
  expect(waited).toEqual({ code: 0, output: expect.stringContaining(`Open at ${hub.url}`) });
  expect((await get(hub, `/${preview}`)).words).toBe('new,new');
  await site.stage('next', '--drop');
  await poll(hub, '/', 'text', { cookie }).toBe(before.text);
  const again = await site.deploy('blog', 'newer', {}, '--stage', 'next');
  await poll(hub, `/${again.preview}`).toBe('old,newer');
  expect((await get(hub, `/${preview}`)).words).toBe('old,old');
});

test('a preview works in every kind of server, one that only passes a URL included', async ({
  site,
}) => {
  await site.publishAll();
  const { preview } = await site.deploy('shop', 'new', {}, '--stage', 'next');
  const bare = `async server(esmx) {
    (await import('node:http')).createServer((req, res) => esmx.middleware(req, res, async () => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      const { html } = await esmx.render({ params: { url: req.url } });
      res.writeHead(200, { 'Cache-Control': 'public' }).end(html);
    })).listen(Number(process.env.PORT), process.env.HOST);
  }`;
  for (const server of [bare, ...Object.values(SERVERS)]) {
    site.hub(server);
    const hub = await site.follow('--single-process');
    const paths = ['/', `/${preview}`, '/', `/${preview}`];
    const pages = await Promise.all(paths.map((path) => get(hub, path)));
    expect(pages.map(({ words }) => words).join(' ')).toBe('old,old new,old old,old new,old');
    expect(pages[1]).toMatchObject({
      cookie: preview.slice(1),
      headers: { 'cache-control': 'private, no-store' },
    });
    await hub.stop();
  }
});

test('what stages leave unchanged is loaded once, and they follow the site', async ({ site }) => {
  const count = (name) => `globalThis.loads = (globalThis.loads ?? '') + '${name} ';`;
  site.libs({ exports: { shared: count('libs') } });
  await site.esmx('libs', 'publish');
  const tell = `${count('blog')} export const visit = (url, rc) => rc.headers.set('x-loads', loads)`;
  await site.deploy('blog', 'old', { code: tell });
  await site.deploy('shop', 'old', { code: count('shop') });
  const hub = await site.follow('--single-process');
  const previews = [];
  for (const name of ['a', 'b']) {
    previews.push(
      (await site.deploy('shop', name, { code: count(name) }, '--stage', name)).preview,
    );
    await poll(hub, `/${previews.at(-1)}`).toBe(`${name},old`);
  }
  const loads = (await get(hub)).headers['x-loads'].split(' ');
  expect(loads.sort()).toEqual(['a', 'b', 'blog', 'libs', 'shop']);

  await site.deploy('blog', 'later');
  await poll(hub, `/${previews[0]}`).toBe('a,later');
  await poll(hub, `/${previews[1]}`).toBe('b,later');
});

test('a stage that fails its trial, or stops linking, says so and touches nobody else', async ({
  site,
}) => {
  site.libs(offering('one', 'two'));
  await site.publishAll();
  const hub = await site.follow();
  const load = steadyLoad(async () => expect((await get(hub)).words).toMatch(/^old,(old|later)$/));

  for (const [name, more, words] of [
    ['throws', { code: "throw new Error('<boom>')" }, /TRIAL_FAILED shop: .*&#60;boom&#62;/],
    ['exits', { code: 'process.exit(3)' }, /TRIAL_FAILED shop: .*ended the process/],
    ['page', onVisit('rc.status = 500', { checkPaths: ['/x'] }), /TRIAL_FAILED shop: .*500/],
  ]) {
    site.remote('shop', 'bad', more);
    const args = ['publish', site.store, '--stage', name, '--wait', hub.url];
    const { code, output } = await site.run('shop', args);
    expect([code, output]).toEqual([1, expect.stringMatching(/NOT_LIVE.*TRIAL_FAILED/s)]);
    const { preview } = await site.stage(name, '--share', '30');
    expect(await get(hub, `/${preview}`)).toMatchObject({
      words: 'old,old',
      badge: expect.stringMatching(words),
    });
    await hub.waitFor(`Stage ${name} is closed`);
  }
  expect((await get(hub)).cookie).toBeUndefined();
  expect((await statusOf(hub)).problems).toEqual([]);

  const { preview } = await site.deploy('shop', 'new', needing('two'), '--stage', 'next');
  await poll(hub, `/${preview}`).toBe('new,old');
  site.libs(offering('one'));
  await site.esmx('libs', 'publish');
  await site.deploy('blog', 'later');
  await poll(hub, `/${preview}`, 'badge').toMatch(/current site, not the preview.*MISSING_NAME/);
  await poll(hub, `/${preview}`).toBe('old,later');
  await hub.waitFor(/Stage next is closed.*MISSING_NAME/s);
  expect((await statusOf(hub)).stages.at(-1)).toMatchObject({ name: 'next', isOpen: false });
  const { output } = await site.run('', ['stage', site.store, 'next']);
  expect(output).toMatch(/^next \(preview only; DOES NOT LINK\).*MISSING_NAME/s);
  await site.esmx('libs', 'rollback');
  await poll(hub, `/${preview}`).toBe('new,later');

  const { preview: ofHub } = await site.esmx('hub', 'publish', '--stage', 'hub');
  await poll(hub, `/${ofHub}`, 'badge').toMatch('STAGE_UNUSED');
  expect(await load.stop()).toEqual([]);
});

test('a stage that costs a worker is closed at once, and no live release is blamed', async ({
  site,
}) => {
  await site.publishAll();
  const hub = await site.follow('--workers', '2');
  const fatal = onVisit("if (url.startsWith('/end')) process.exit(7)");
  const { preview } = await site.deploy('shop', 'new', fatal, '--stage', 'next');
  await poll(hub, `/${preview}`).toBe('new,old');
  await expect(get(hub, `/end${preview}`)).rejects.toThrow();
  await hub.waitFor(/Stage next is closed.*SET_ASIDE/s);
  for (let count = 0; count < 6; count++) {
    expect(await get(hub, `/end${preview}`)).toMatchObject({
      words: 'old,old',
      badge: expect.stringContaining('SET_ASIDE'),
    });
  }
  expect((await statusOf(hub)).problems).toEqual([]);
  hub.child.kill('SIGHUP');
  await poll(hub, `/${preview}`).toBe('new,old');

  // Code that passes its trial, and ends a worker as it loads, reaches no second one.
  hub.output = '';
  const code = 'if (!process.env.ESMX_TRIAL) process.exit(8)';
  await site.deploy('blog', 'new', { code }, '--stage', 'sly');
  await hub.waitFor(/Stage sly is closed[^\n]*\n[^\n]*SET_ASIDE/);
  await poll(hub, `/${preview}`).toBe('new,old');
  expect(hub.output.match(/Worker \d+ ended/g)).toHaveLength(1);
});

test('pages of a stage that hang leave room for the same pages of the live site', async ({
  site,
}) => {
  site.hub('maxRenders: 10,');
  await site.publishAll();
  const hanging = onVisit('await new Promise(() => {})');
  const { preview } = await site.deploy('shop', 'new', hanging, '--stage', 'next');
  const hub = await site.follow('--single-process');
  const pages = Array.from({ length: 12 }, () => get(hub, `/${preview}`).catch(() => {}));
  expect((await Promise.race(pages)).status).toBe(503);
  expect((await get(hub)).words).toBe('old,old');
  hub.child.kill('SIGKILL');
});

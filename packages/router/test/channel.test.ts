import { Router } from '@esmx/router';
import { describe, expect, test, vi } from 'vitest';

/** An app of no framework, which shows its child app if it has one. */
const appThat = (use) => (_router, view) => {
  use(view);
  const child = () => view.state.slots.at(-1)?.app;
  return {
    mount() {},
    unmount() {},
    renderToString: () => (child() ? `<div data-esmx-app="${child().id}"></div>` : '<p>app</p>'),
  };
};

async function render(routes, url = '/') {
  const router = new Router({ routes });
  const errors = [];
  router.onError((error) => errors.push(error.message));
  await router.replace(url);
  const { html } = await router.renderToStream({ nonce: 'n', complete: true });
  const head = router.renderHead().replace(/ data-esmx-\w+(="[^"]*")?/g, '');
  return { html, head, errors, status: router.route.statusCode };
}

const headOf = async (html, head) =>
  (await render([{ path: '/', head, app: appThat((view) => view.head(() => html)) }])).head;

describe('view.head', () => {
  test.each([
    ['<style>a>b{}</style>', '<style nonce="n">a>b{}</style>'],
    ['<STYLE media="a>b">p{}</STYLE>', '<STYLE media="a>b" nonce="n">p{}</STYLE>'],
    ['<style nonce="own"></style>', '<style nonce="own"></style>'],
    ['<script>"<style>"</script>', '<script nonce="n">"<style>"</script>'],
    ['<link rel="stylesheet" href="/a"/>', '<link rel="stylesheet" href="/a" nonce="n"/>'],
    ['<link rel=icon href=/a/>', '<link rel=icon href=/a/>'],
    ['<!-- <style> --><style>$&</style>', '<!-- <style> --><style nonce="n">$&</style>'],
  ])('gives the nonce to code, and changes nothing else: %s', async (html, expected) => {
    expect(await headOf(html)).toBe(expected);
  });

  test("takes the place of a route's tags of the same name", async () => {
    const meta = ['description', 'author'].map((name) => ({ name, content: 'route' }));
    const own = "<title>App</title><meta name='description' content='app'>";
    expect(await headOf(own, { title: 'Route', meta })).toBe(
      `<meta name="author" content="route">${own}`,
    );
  });

  test("an inner app's title replaces an outer one's, and equal styles are sent once", async () => {
    const app = (title) =>
      appThat((view) => view.head(() => `<title>${title}</title><style></style>`));
    const { head } = await render([
      { path: '/', app: app('Outer'), children: [{ path: '', app: app('Inner') }] },
    ]);
    expect(head).toBe('<style nonce="n"></style><title>Inner</title>');
  });
});

test('a carried value stays text', async () => {
  const app = appThat((view) => view.carry('key', async () => '</script><b>'));
  const { html } = await render([{ path: '/', app }]);
  expect(html).toContain('a1 key');
  expect(html).not.toContain('<b>');
});

test.each([
  [(view) => view.head('<title>'), 'view.head takes a function'],
  [(view) => view.head(() => ({})), 'must return HTML, not object'],
  [(view) => view.carry('key', {}), 'view.carry takes a key and a function'],
  [(view) => view.carry('key', () => ({ save() {} })), 'The carried value "key" cannot be sent'],
])('a misuse fails its app alone, and is named: %$', async (misuse, message) => {
  const app = appThat((view) => {
    view.head(() => '<title>Broken</title>');
    misuse(view);
  });
  const page = await render([{ path: '/', app: appThat(() => {}), children: [{ path: '', app }] }]);
  expect(page).toMatchObject({ status: 500, head: '', errors: [expect.stringContaining(message)] });
  expect(page.html).toMatch(/^<div data-esmx-app=.*data-esmx-error="500"/);
});

test('from a route with ssr: false down, the server runs nothing', async () => {
  const never = vi.fn();
  const code = {
    beforeEnter: never,
    loader: never,
    asyncComponent: never,
    meta: { loader: never },
  };
  const routes = [
    { path: '/lazy', ssr: false, placeholder: '<i>Wait</i>', lazy: never, head: { title: 'Own' } },
    {
      path: '/own',
      ssr: false,
      app: never,
      ...code,
      children: [{ path: 'a', head: never, ...code }],
    },
  ];
  const lazy = await render(routes, '/lazy/any/thing');
  expect(lazy).toMatchObject({ status: null, head: '<title>Own</title>' });
  expect(lazy.html).toContain('<i>Wait</i>');
  expect((await render(routes, '/own/a')).status).toBe(null);
  expect((await render(routes, '/own/b')).status).toBe(404);
  expect(never).not.toHaveBeenCalled();
});

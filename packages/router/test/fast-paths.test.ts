// What a server does in a quicker way must give what the plain way does.
import { Router } from '@esmx/router';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

const textOf = (...pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 6 }).map((all) => all.join(''));

/** A router that has rendered its page at `url`, and the view that its app was given. */
async function rendered(url, options) {
  let view;
  const app = (_router, given) => {
    view = given;
    return { renderToString: () => '' };
  };
  const routes = [
    { path: '/a/:id?', name: 'a', app },
    { path: '/base/b', app },
    { path: '*', app },
  ];
  const router = new Router({ routes, ...options });
  await router.replace(url);
  await router.renderToString(true);
  return { router, view };
}

test.each([
  ['/a/b?x=1', {}],
  ['/', {}],
  ['/%C3%A9/', {}],
  ['/a', { base: 'https://shop.example/base/' }],
  ['/a', { normalizeURL: (url) => Object.assign(url, { search: '?n' }) }],
  ['/a', { resolveLink: (link) => ({ ...link, href: '/other' }) }],
])('an anchor has the attributes of its resolved link, at %s (%#)', async (url, options) => {
  const { router, view } = await rendered(url, options);
  const usual = ['/a', '/A', '/b', '/base', '/', '/%C3%A9', '/%c3%89', '?x=1', '#top'];
  const odd = ['.', '..', '%2E', '%', '%2F', ...'?#\\ \t"\'<>`{^|[é&:@*+;=,~'];
  const to = fc.oneof(
    textOf(...usual),
    textOf(...usual, ...odd).map((text) => `/${text}`),
    fc.constantFrom('javascript:x', 'https://far.example/a', { name: 'a' }, { path: '/a' }),
  );
  const props = fc.record({
    to,
    type: fc.constantFrom(undefined, 'replace', 'pushWindow', 'replaceWindow', 'pushLayer'),
    exact: fc.constantFrom(undefined, 'exact', 'include', 'route'),
    activeClass: fc.constantFrom(undefined, 'on'),
    tag: fc.constantFrom(undefined, undefined, 'a', 'button'),
  });
  const isAlike = (given) => {
    const { tag, href, attributes } = router.resolveLink(given);
    expect(view.anchorAttributes(given)).toEqual(tag === 'a' ? { ...attributes, href } : undefined);
  };
  fc.assert(fc.property(props, isAlike), { seed: 1, numRuns: 800 });
});

test('an anchor to a plain path is not resolved, and follows the route', async () => {
  const { router, view } = await rendered('/a/1');
  const resolveLink = vi.spyOn(router, 'resolveLink');
  const classOf = (to) => view.anchorAttributes({ to }).class;
  expect(classOf('/a?page=2#top')).toBe('router-link router-link-active');
  await router.replace('/b');
  expect(classOf('/a?page=2#top')).toBe('router-link');
  expect(resolveLink).not.toHaveBeenCalled();
});

test('a query is read as URLSearchParams reads it', () => {
  const router = new Router({ routes: [{ path: '/' }] });
  const isAlike = (search) => {
    const { url, query, queryArray } = router.resolve(`/?${search}`);
    const params = new URL(url).searchParams;
    const by = (read) => Object.entries(Object.fromEntries([...params.keys()].map(read)));
    expect(Object.entries(query)).toEqual(by((key) => [key, params.get(key)]));
    expect(Object.entries(queryArray)).toEqual(by((key) => [key, params.getAll(key)]));
    expect([query, queryArray].map(Object.getPrototypeOf)).toEqual([null, null]);
  };
  const search = textOf(...'ab1&&==?+é', '%41', '__proto__', 'constructor');
  fc.assert(fc.property(search, isAlike), { seed: 1, numRuns: 1000 });
});

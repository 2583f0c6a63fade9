import { Router } from '@esmx/router';
import { defineReactApp, RouterLink } from '@esmx/router-react';
import { createElement } from 'react';
import { expect, test } from 'vitest';

/** A router before 0.1.1 has no quick way, so the link is then the browser's. */
async function htmlOf(props, isOldRouter) {
  const wrap = (children, _router, view) => {
    if (isOldRouter) view.anchorAttributes = undefined;
    return children;
  };
  const component = () => createElement(RouterLink, props, 'Tea & ', createElement('b'));
  const router = new Router({ routes: [{ path: '/a', component, app: defineReactApp({ wrap }) }] });
  await router.replace('/a');
  return router.renderToString(true);
}

test.each([
  { to: '/b?x=1&y=2' },
  { to: '/a', className: 'own', activeClass: 'on', id: 'x', 'aria-current': 'step', href: '/no' },
  { to: { path: '/a', hash: 'top' }, replace: true, exact: 'exact', prefetch: false },
  { to: 'https://far.example/', type: 'pushWindow', rel: 'me', onClick() {}, event: 'mousedown' },
  { to: 'javascript:x' },
  { to: '/a', tag: 'button', style: { top: 0 } },
])('a link has the same HTML either way (%#)', async (props) => {
  const html = await htmlOf(props, false);
  expect(html).toMatch(/class="router-link.*Tea &amp; <b>/);
  expect(html).toBe(await htmlOf(props, true));
});

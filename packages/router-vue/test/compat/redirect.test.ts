import { Router } from '@esmx/router';
import { expect, test, vi } from 'vitest';
import { createApp, h } from 'vue';
import {
  createRouter,
  createWebHistory,
  defineRemote,
  RouterView,
} from '../../src/compat/index.ts';

test.each(['/by-guard', '/by-route'])(
  "a server answers the redirect %s, and leaves the target's guards to the next request",
  async (path) => {
    const beforeEnter = vi.fn(() => '/sign-in');
    const component = { render: () => 'page' };
    const own = [
      { path: '/by-guard', component, beforeEnter: () => '/account' },
      { path: '/by-route', redirect: '/account' },
      { path: '/account', component, beforeEnter },
      { path: '/sign-in', component },
    ];
    const remote = defineRemote(() =>
      createApp({ render: () => h(RouterView) }).use(
        createRouter({ history: createWebHistory(), routes: own }),
      ),
    );
    const res = { statusCode: 200, setHeader: vi.fn() };
    const router = new Router({ routes: [{ path: '/shop', lazy: async () => remote }], res });
    await router.replace(`/shop${path}`);
    expect(res.setHeader.mock.calls).toEqual([['Location', '/shop/account']]);
    expect([res.statusCode, beforeEnter.mock.calls]).toEqual([302, []]);
  },
);

import { Router } from '@esmx/router';
import { defineGuest } from '@esmx/router/guest';
import { expect, test, vi } from 'vitest';

function site(guest, options) {
  const log = [];
  let host;
  const remote = defineGuest((given) => {
    host = given;
    return {
      mount() {},
      unmount: () => log.push('end'),
      renderToString: () => 'guest',
      show: ({ type, path }) => log.push(`${type} ${path}`),
      ...guest(given),
    };
  });
  const routes = [{ path: '/team', children: remote }, { path: '/other' }];
  return { router: new Router({ routes, ...options }), log, host: () => host };
}

test("a guest's paths lie below the hub's base and its own prefix", async () => {
  const { router, log, host } = site(() => ({}), { base: 'http://localhost/app/' });
  await router.push('/team');
  await host().push('/a b?c#d');
  await host().replace('//far.example');
  await router.back();
  await host().push('http://localhost/app/other');
  expect(host().base).toBe('/app/team');
  expect(log).toEqual(['pop /', 'push /a%20b?c#d', 'replace //far.example', 'pop /', 'end']);
});

test('a detail comes back with its own move, and with none that the hub makes of it', async () => {
  const details = [];
  const navigate = ({ path, detail }) => {
    details.push(detail);
    return path !== '/own' || { redirect: '/a', detail: 'redirected' };
  };
  const { router, host } = site(() => ({ navigate }));
  router.beforeEach(({ path }) => path !== '/team/hub' || '/team/b');
  await router.push('/team');
  for (const path of ['/a', '/hub', '/own']) await host().push(path, { detail: path });
  expect(details).toEqual([undefined, '/a', undefined, '/own', 'redirected']);
});

test('a refused move can be made again', async () => {
  let refused;
  const leave = (move) => {
    refused = refused ? undefined : move;
    return !refused;
  };
  const { router, log } = site(() => ({ leave }));
  await router.push('/other');
  await router.push('/team/a');
  await expect(router.back()).rejects.toMatchObject({ code: 'ROUTE_NAVIGATION_ABORTED' });
  refused.retry();
  await vi.waitFor(() => expect(router.route.path).toBe('/other'));
  expect(log).toEqual(['push /a', 'push /a', 'end']);
});

test('a guest that is turned away before it shows is ended', async () => {
  const { router, log } = site(() => ({}));
  await router.push('/other');
  router.beforeResolve(() => false);
  await router.push('/team').catch(() => {});
  expect(log).toEqual(['end']);
});

test.each([
  ['factory', () => JSON.parse('{')],
  ['first move', () => ({ navigate: async () => JSON.parse('{') })],
])('a guest whose %s throws fails in its own place', async (_what, guest) => {
  const { router } = site(guest);
  const errors = [];
  router.onError((error) => errors.push(error.name));
  await router.push('/team');
  expect(await router.renderToString()).toContain('data-esmx-error="500"');
  expect(errors).toEqual(['SyntaxError']);
});

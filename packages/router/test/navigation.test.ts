import {
  isNavigationFailure,
  NavigationFailureType,
  RouteError,
  RouteNavigationAbortedError,
  Router,
  RouteSelfRedirectionError,
  RouteTaskCancelledError,
  RouteTaskExecutionError,
} from '@esmx/router';
import { describe, expect, test, vi } from 'vitest';

const never = () => new Promise(() => {});
const anywhere = (options) => new Router({ routes: [{ path: '*' }], ...options });

describe('the order of steps', () => {
  async function setup() {
    const log = [];
    const note = (text) => () => void log.push(text);
    const hooks = (name) =>
      Object.fromEntries(
        ['override', 'beforeEnter', 'beforeUpdate', 'beforeLeave', 'loader'].map((hook) => [
          hook,
          note(`${hook} ${name}`),
        ]),
      );
    const branch = (path) => ({
      path,
      ...hooks(path),
      children: [{ path: 'x', ...hooks(`${path}x`) }],
    });
    const router = new Router({
      routes: [{ path: '/', ...hooks('/'), children: [branch('a'), branch('b')] }],
      fallback: note('fallback'),
    });
    for (const hook of ['beforeEach', 'beforeResolve', 'afterEach']) router[hook](note(hook));
    await router.push('/b/x');
    expect(log).not.toContain('override bx');
    await router.push('/a/x');
    log.length = 0;
    return { router, log, to: { path: '/b/x', confirm: note('confirm') } };
  }
  const leave = ['beforeLeave ax', 'beforeLeave a'];
  const enter = [
    'beforeUpdate /',
    'beforeEnter b',
    'beforeEnter bx',
    'loader b',
    'loader bx',
    'beforeResolve',
  ];
  const full = ['override bx', ...leave, 'beforeEach', ...enter, 'confirm', 'afterEach'];

  test.each([
    ['push', full, '/b/x'],
    ['replace', full, '/b/x'],
    ['back', [...leave, 'beforeEach', ...enter, 'afterEach'], '/b/x'],
    [
      'restartApp',
      [...leave, 'beforeEach', ...enter.toSpliced(3, 0, 'loader /'), 'confirm', 'afterEach'],
      '/b/x',
    ],
    ['pushWindow', ['override bx', 'beforeEach', 'confirm', 'fallback', 'afterEach'], '/a/x'],
    [
      'replaceWindow',
      ['override bx', ...leave, 'beforeEach', 'confirm', 'fallback', 'afterEach'],
      '/a/x',
    ],
  ])('%s', async (method, steps, path) => {
    const { router, log, to } = await setup();
    expect((await router[method](to)).type).toBe(method);
    expect([log, router.route.path]).toEqual([steps, path]);
  });

  test('pushLayer, then the layer with the parent’s guards', async () => {
    const { router, log, to } = await setup();
    const closed = router.pushLayer(to);
    await vi.waitFor(() => expect(log).toContain('afterEach'));
    expect(log).toEqual([
      'override bx',
      'beforeEach',
      'confirm',
      'beforeEach',
      'beforeEnter /',
      'beforeEnter b',
      'beforeEnter bx',
      'loader /',
      'loader b',
      'loader bx',
      'beforeResolve',
      'afterEach',
    ]);
    await router.back();
    expect([(await closed).type, router.route.path]).toEqual(['close', '/a/x']);
  });
});

describe('guards', () => {
  test('false aborts, a throw fails, and only the failure reaches onError', async () => {
    const cause = new Error('boom');
    const router = new Router({
      routes: [
        { path: '/no', beforeEnter: () => false },
        { path: '/bad', beforeEnter: () => Promise.reject(cause) },
      ],
    });
    const heard = vi.fn();
    router.onError(heard);
    const aborted = await router.push('/no').catch((error) => error);
    const failed = await router.push('/bad').catch((error) => error);
    expect(aborted).toBeInstanceOf(RouteNavigationAbortedError);
    expect(aborted).toMatchObject({
      code: 'ROUTE_NAVIGATION_ABORTED',
      taskName: 'beforeEnter',
      from: null,
      status: 403,
    });
    expect(failed).toBeInstanceOf(RouteTaskExecutionError);
    expect([failed.originalError, failed.to.path, heard.mock.calls.length]).toEqual([
      cause,
      '/bad',
      1,
    ]);
    expect([aborted, failed].map((error) => isNavigationFailure(error))).toEqual([true, false]);
    expect(isNavigationFailure(aborted, NavigationFailureType.cancelled)).toBe(false);
  });

  test('a function takes the navigation over', async () => {
    const router = new Router({
      routes: [{ path: '/' }, { path: '/x', override: () => (to) => to.path }],
    });
    await router.push('/');
    expect([(await router.push('/x')).handleResult, router.route.path, router.pending]).toEqual([
      '/x',
      '/',
      null,
    ]);
  });

  test('a slow navigation that is overtaken rejects at once and changes nothing', async () => {
    const router = new Router({
      routes: [{ path: '/slow', beforeEnter: never }, { path: '/fast' }],
    });
    const slow = router.push('/slow').catch((error) => error);
    expect(router.pending.path).toBe('/slow');
    await router.push('/fast');
    expect(await slow).toBeInstanceOf(RouteTaskCancelledError);
    expect([router.route.path, await router.back()]).toEqual(['/fast', null]);
  });

  test('a redirect between children of a guarded parent still meets its guard', async () => {
    const router = new Router({
      routes: [
        {
          path: '/admin',
          beforeEnter: () => false,
          children: [{ path: 'a', redirect: '/admin/b' }, { path: 'b' }],
        },
      ],
    });
    await expect(router.push('/admin/a')).rejects.toMatchObject({
      code: 'ROUTE_NAVIGATION_ABORTED',
    });
  });

  test.each([1, 2, 7, 100])('a ring of %i redirects ends', async (size) => {
    const redirect = vi.fn((to) => `/${(Number(to.params.n) + 1) % size}`);
    await expect(
      new Router({ routes: [{ path: '/:n', redirect }] }).push('/0'),
    ).rejects.toBeInstanceOf(RouteSelfRedirectionError);
    expect(redirect.mock.calls.length).toBeLessThanOrEqual(33);
  });

  test('32 redirects are allowed', async () => {
    const router = new Router({
      routes: [
        { path: '/:n', redirect: ({ params }) => params.n === '32' || `/${Number(params.n) + 1}` },
      ],
    });
    const route = await router.push('/0');
    expect([route.path, route.redirectedFrom.path]).toEqual(['/32', '/0']);
  });

  test.each([
    [`/${'a'.repeat(17_000)}`, 414],
    ['javascript:alert(1)', 400],
    ['http://', 400],
  ])('a URL is refused before any guard (%#)', async (url, status) => {
    const router = anywhere();
    const guard = vi.fn();
    router.beforeEach(guard);
    const error = await router.push(url).catch((thrown) => thrown);
    expect([error instanceof RouteError, error.status, guard.mock.calls]).toEqual([
      true,
      status,
      [],
    ]);
  });

  test('a removed hook is not called, and a destroyed router navigates no more', async () => {
    const router = anywhere();
    router.beforeEach(() => false)();
    await router.push('/a');
    router.beforeEach(never);
    const pending = router.push('/b');
    router.destroy();
    await expect(pending).rejects.toBeInstanceOf(RouteTaskCancelledError);
  });

  test('a custom fallback hears of unmatched URLs, and may navigate', async () => {
    const router = new Router({
      routes: [{ path: '/home' }],
      fallback: (to, _from, self) => (to.path === '/old' ? self.replace('/home') : to.url.host),
    });
    expect(await router.push('/nope')).toMatchObject({
      statusCode: 404,
      matched: [],
      handleResult: 'localhost',
    });
    expect((await router.push('https://far.example/')).handleResult).toBe('far.example');
    expect(router.route.path).toBe('/nope');
    await router.push('/old');
    expect(router.route.path).toBe('/home');
  });
});

describe('memory history', () => {
  test('moves, keeps state, and knows its ends', async () => {
    const handleBackBoundary = vi.fn();
    const router = anywhere({ handleBackBoundary });
    await router.push({ path: '/a', state: { n: 1 } });
    await router.push('/b');
    await router.push('/b');
    expect([await router.go(0), await router.forward(), await router.go(-2)]).toEqual([
      null,
      null,
      null,
    ]);
    expect((await router.back()).state).toEqual({ n: 1 });
    await router.push('/c');
    expect([await router.forward(), handleBackBoundary.mock.calls.length]).toEqual([null, 1]);
  });

  test('invalidate during a Back waits for it', async () => {
    const router = anywhere();
    await router.push('/a');
    await router.push('/b');
    let back;
    const pass = await new Promise((reached) => {
      const remove = router.beforeEach(() => new Promise(reached).finally(remove));
      back = router.back();
    });
    expect(router.pending).toMatchObject({ path: '/a' });
    await Promise.all([back, router.invalidate(), pass()]);
    expect([router.route.path, (await router.forward()).path]).toEqual(['/a', '/b']);
  });
});

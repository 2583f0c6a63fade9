import { Router } from '@esmx/router';
import { describe, expect, test, vi } from 'vitest';

describe('layers', () => {
  const routes = [
    { path: '/' },
    { path: '/pick/:step?', layer: true },
    { path: '/page', layer: false },
  ];
  async function open(layer, options) {
    const parent = new Router({ routes, ...options });
    await parent.push('/');
    return { parent, ...(await parent.createLayer({ path: '/pick', layer })) };
  }

  test('routes may be for layers only, or never', async () => {
    const { parent, router } = await open();
    const counts = (each) => ['/pick', '/page'].map((path) => each.resolve(path).matched.length);
    expect([counts(parent), counts(router), parent.isLayer, router.isLayer]).toEqual([
      [0, 1],
      [1, 0],
      false,
      true,
    ]);
  });

  test('closing with data is a success, and leaves no entry to go back over', async () => {
    const handleLayerClose = vi.fn();
    const { parent, router, promise } = await open({}, { handleLayerClose });
    router.closeLayer(0);
    expect(await promise).toMatchObject({ type: 'success', data: 0 });
    expect([handleLayerClose.mock.calls[0][1], await parent.back()]).toEqual([0, null]);
  });

  test.each([['include'], [(to) => to.path !== '/']])(
    'a layer has its own history within its scope',
    async (keepAlive) => {
      const { router, promise } = await open({ keepAlive });
      await router.push('/pick/2');
      expect((await router.back()).path).toBe('/pick');
      await router.back();
      expect((await promise).type).toBe('close');
    },
  );

  test.each([
    [true, '/page'],
    [false, '/'],
  ])('leaving the scope with autoPush %s', async (autoPush, path) => {
    const { parent, router, promise } = await open({ autoPush, push: false });
    await router.push('/page');
    expect([(await promise).type, parent.route.path]).toEqual(['push', path]);
  });

  test('a navigation of the parent closes its layers', async () => {
    const { parent, promise } = await open();
    await parent.push('/page');
    expect([(await promise).type, (await parent.back()).path, await parent.back()]).toEqual([
      'close',
      '/',
      null,
    ]);
  });
});

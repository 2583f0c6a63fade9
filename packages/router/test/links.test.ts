import { Router } from '@esmx/router';
import { describe, expect, test, vi } from 'vitest';

const anywhere = (options) => new Router({ routes: [{ path: '*' }], ...options });

describe('links', () => {
  const click = (extra) => Object.assign(new Event('click', { cancelable: true }), extra);

  test('active states compare whole segments', async () => {
    const router = new Router({ routes: [{ path: '/user' }, { path: '/users/:id?' }] });
    await router.push('/users/1?tab=a');
    const active = (to, exact) => router.resolveLink({ to, exact }).isActive;
    expect([
      active('/user'),
      active('/users'),
      active('/users', 'exact'),
      active('/users/1/', 'exact'),
      active('/users/2', 'route'),
      active('https://far.example/users'),
    ]).toEqual([false, true, false, true, true, false]);
  });

  test('attributes', () => {
    const router = anywhere({ resolveLink: (link) => ({ ...link, tag: 'b' }) });
    expect(router.resolveLink({ to: '/a' })).toMatchObject({
      tag: 'b',
      href: '/a',
      attributes: { href: 'http://localhost/a', class: 'router-link' },
    });
    expect(router.resolveLink({ to: 'https://far.example/', type: 'pushWindow' })).toMatchObject({
      isExternal: true,
      attributes: { target: '_blank', rel: 'noopener noreferrer external nofollow' },
    });
    for (const to of [
      'javascript:x',
      '\x01 JavaScript:x',
      'java\nscript:x',
      'data:text/html,x',
      'vbscript:x',
      { url: new URL('javascript:x') },
    ]) {
      const { href, attributes } = router.resolveLink({ to });
      expect([href, attributes.href]).toEqual([undefined, '']);
    }
    expect(router.resolveLink({ to: 'tel:+123' }).href).toBe('tel:+123');
  });

  test('modified and prevented clicks are left alone', async () => {
    const router = anywhere();
    for (const extra of [{ ctrlKey: true }, { metaKey: true }, { button: 1 }])
      await router.resolveLink({ to: '/a' }).navigate(click(extra));
    await router
      .resolveLink({ to: '/a', beforeNavigate: (event) => event.preventDefault() })
      .navigate(click());
    expect(router.route.path).toBe('/');
    const event = click();
    await router
      .resolveLink({ to: '/a', event: ['click', 'touchstart'] })
      .createEventHandlers((name) => `on${name}`)
      .ontouchstart(event);
    expect([router.route.path, event.defaultPrevented]).toEqual(['/a', true]);
  });

  test('nothing is prefetched under Save-Data', () => {
    const loader = vi.fn();
    const link = new Router({ routes: [{ path: '/a', loader }] }).resolveLink({ to: '/a' });
    for (const saveData of [true, false]) {
      vi.stubGlobal('navigator', { connection: { saveData } });
      link.prefetch();
      expect(loader).toHaveBeenCalledTimes(saveData ? 0 : 1);
    }
    vi.unstubAllGlobals();
  });
});

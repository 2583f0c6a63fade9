import type { RouterScrollBehavior } from '@esmx/router';
import type { Position, Route, VueRouter } from './types.ts';

/** The app's `scrollBehavior` for one move, in the hub's terms. */
export function scrollFor(
  router: VueRouter,
  to: Route,
  from: Route,
): RouterScrollBehavior | undefined {
  if (!router.options.scrollBehavior) return undefined;
  return async (_to, _from, saved) => {
    const kept = saved && { x: saved.left, y: saved.top };
    const position = await router.options.scrollBehavior?.call(router, to, from, kept);
    if (!position) return false;
    const { x, y, selector, offset, behavior } = position as Position;
    if (selector) return { el: selector, left: offset?.x, top: offset?.y, behavior };
    return { left: x, top: y, behavior };
  };
}

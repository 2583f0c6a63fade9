import type { Core } from '../core.ts';
import type { Route } from '../route.ts';
import { type RouteLocation, RouteType } from '../types/location.ts';
import { navigate } from './navigate.ts';

export const currentEntry = ({ origin, prefix, history }: Core): RouteLocation => ({
  url: origin + history.href(prefix),
  state: history.state(),
});

/** Shows the entry that history has moved to, unless the move only closed layers. */
export async function followHistory(core: Core, type: RouteType): Promise<Route> {
  return core.history.release() ? core.router.route : navigate(core, currentEntry(core), type);
}

export async function travel(core: Core, delta: number, type: RouteType): Promise<Route | null> {
  if (delta && (await core.history.move(delta))) return followHistory(core, type);
  if (delta < 0) core.options.handleBackBoundary?.(core.router);
  return null;
}

export const nextChange = (core: Core): Promise<void> =>
  new Promise((done) => {
    const stop = core.router.subscribe(() => done(stop()));
  });

export async function refresh(core: Core, retry = false): Promise<Route> {
  // The navigation under way must not be lost, and may itself hold data that is now stale.
  while (core.pending) await nextChange(core);
  core.prefetched = undefined;
  // No guard has passed without a page, so that case is an ordinary navigation.
  const { url, state } = core.router.route;
  return navigate(core, { url, state }, RouteType.replace, { refresh: !!core.page, retry });
}

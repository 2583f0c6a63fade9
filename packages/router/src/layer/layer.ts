// Loaded on first use. It imports only types from the rest, so that it stays one small chunk.
import type { Core, LayerLink } from '../core.ts';
import type { Route } from '../route.ts';
import type { Router } from '../router.ts';
import type { RouteLayerOptions, RouteLayerResult, RouteLocation } from '../types/location.ts';
import type { RouterOptions } from '../types/options.ts';
import { createDialog } from './dialog.ts';

export interface Layer {
  promise: Promise<RouteLayerResult>;
  router: Router;
}

const locationOf = ({ url, state }: Route): RouteLocation => ({ url, state });

/** The closers of the layers that are open directly over a router. */
const above = new WeakMap<Core, Set<() => Promise<void>>>();

export async function openLayer(
  parent: Core,
  first: Route,
  create: (options: RouterOptions, link: LayerLink) => Core,
): Promise<Layer> {
  const settings: RouteLayerOptions = first.layer ?? {};
  const { keepAlive = 'exact', autoPush = true, push = true, routerOptions } = settings;
  let bottom = parent;
  let depth = 0;
  for (; bottom.layer; depth++) bottom = bottom.layer.parent;
  const { history } = bottom;

  let finish: (result: RouteLayerResult) => void;
  const promise = new Promise<RouteLayerResult>((resolve) => {
    finish = resolve;
  });
  let closed = false;
  const dismiss = (): Promise<void> => close({ type: 'close', route: router.route });

  const close = async (result: RouteLayerResult): Promise<void> => {
    if (closed) return;
    closed = true;
    siblings.delete(dismiss);
    stopFollowing();
    for (const closeInner of [...(above.get(core) ?? [])].reverse()) await closeInner();
    router.destroy();
    dialog?.remove();
    const held = history.holds.indexOf(dismiss);
    if (held >= 0) {
      history.holds.splice(held, 1);
      history.shown--;
      await history.restore();
    }
    try {
      options.handleLayerClose?.(router, result.data);
      // A failure of this push goes to the parent's `onError`.
      if (result.type === 'push' && autoPush) {
        await parent.router.push(locationOf(result.route)).catch(() => {});
      }
    } finally {
      finish(result);
    }
  };

  const zIndex = settings.zIndex ?? (parent.options.zIndex ?? 10_000) + depth;
  const dialog = typeof document === 'object' ? createDialog(zIndex, dismiss) : undefined;
  const options: RouterOptions = {
    ...parent.options,
    context: parent.router.context,
    data: undefined,
    rootStyle: undefined,
    ...routerOptions,
    mode: 'memory',
    root: dialog?.root,
    handleBackBoundary(layer) {
      routerOptions?.handleBackBoundary?.(layer);
      dismiss();
    },
  };
  let home = first;
  const core = create(options, {
    parent,
    close: (data) =>
      data === undefined ? dismiss() : close({ type: 'success', route: router.route, data }),
    async guard(to, from) {
      if (!from || /Window|Layer/.test(to.type)) return true;
      const inside =
        typeof keepAlive === 'function'
          ? await keepAlive(to, from, router)
          : to.path === home.path ||
            (keepAlive === 'include' && to.path.startsWith(home.path.replace(/\/?$/, '/')));
      return inside || (() => close({ type: 'push', route: to }));
    },
  });
  const { router } = core;

  const siblings = above.get(parent) ?? new Set();
  above.set(parent, siblings.add(dismiss));
  const leave = (): void => {
    // The page that the parent went to has taken this layer's history entry.
    if (parent === bottom) history.holds.length = 0;
    dismiss();
  };
  const unhook = parent.router.afterEach((to) => /Window|Layer/.test(to.type) || leave());
  parent.cleanups.push(leave);
  const stopFollowing = (): void => {
    unhook();
    parent.cleanups.splice(parent.cleanups.indexOf(leave) >>> 0, 1);
  };

  try {
    home = await router.push(locationOf(first));
  } catch (error) {
    if (!closed) {
      await dismiss();
      throw error;
    }
  }
  // A guard took the navigation over, so there is nothing to show.
  if (!core.page) await dismiss();
  if (dialog) await new Promise((done) => setTimeout(done));
  if (!closed) {
    if (push && bottom.page) {
      history.write(history.href(''), history.state(), false);
      history.holds.push(dismiss);
    }
    dialog?.open();
  }
  return { promise, router };
}

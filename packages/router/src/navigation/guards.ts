import { Hooks } from '../hooks.ts';
import type { RouteConfirmHook, RouteNotifyHook } from '../types/location.ts';

/** What a layer's router is held to, besides its own guards. */
export interface LayerRules {
  /** Those of the router below. */
  readonly guards: Guards;
  /** Decides whether a navigation stays inside the layer. */
  readonly scope: RouteConfirmHook;
}

/** The hooks that a router runs for every route. */
export class Guards {
  readonly beforeEach = new Hooks<RouteConfirmHook>();
  readonly beforeResolve = new Hooks<RouteConfirmHook>();
  readonly afterEach = new Hooks<RouteNotifyHook>();
  readonly #layer: LayerRules | undefined;

  constructor(layer?: LayerRules) {
    this.#layer = layer;
  }

  get scope(): RouteConfirmHook | undefined {
    return this.#layer?.scope;
  }

  /** A layer runs the guards of the routers below it, then its own. */
  list(name: 'beforeEach' | 'beforeResolve'): readonly RouteConfirmHook[] {
    const own = this[name].all;
    return this.#layer ? [...this.#layer.guards.list(name), ...own] : own;
  }
}

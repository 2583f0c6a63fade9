// Loaded on first use. It imports no code that the rest uses, so that it stays one small chunk.
import type { History } from '../history/history.ts';
import { LayerEntries } from '../history/layer-entries.ts';
import type { Resolver } from '../matcher/resolver.ts';
import type { Route } from '../matcher/route.ts';
import type { Progress } from '../navigation/progress.ts';
import type { Router } from '../router.ts';
import type {
  RouteConfirmResult,
  RouteLayerOptions,
  RouteLayerResult,
  RouteLocation,
  RouteLocationInput,
  RouteType,
} from '../types/location.ts';
import type { RouterOptions } from '../types/options.ts';
import { createDialog, type Dialog } from './dialog.ts';

/** A router, as the layers over it see it. */
export interface Floor {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly history: History;
  readonly progress: Progress;
  readonly resolver: Resolver;
  /** For a layer's own router. */
  readonly opening: { readonly below: Floor; readonly layer: Layer } | undefined;
}

type Build = (options: RouterOptions, layer: Layer) => Floor;

const locationOf = ({ url, state }: Route): RouteLocation => ({ url, state });

const staysOnFloor = ({ type }: Route): boolean => /Window|Layer/.test(type);

/** The floors from this one down to the page's. */
const floorsFrom = (floor: Floor): Floor[] => [
  floor,
  ...(floor.opening ? floorsFrom(floor.opening.below) : []),
];

/** A route shown over the page, by a router of its own. */
export class Layer {
  readonly result: Promise<RouteLayerResult>;
  readonly #below: Floor;
  /** The page's floor, whose history holds the entries of all layers. */
  readonly #ground: Floor;
  readonly #own: Floor;
  readonly #settings: RouteLayerOptions;
  readonly #dialog: Dialog | undefined;
  /** Those that are open directly over this one. */
  readonly #above = new Set<Layer>();
  /** Take back what was registered with the router below. */
  readonly #removers: (() => void)[];
  #finish!: (result: RouteLayerResult) => void;
  /** The route that `keepAlive` measures from. */
  #home: Route;
  #isClosed = false;

  constructor(below: Floor, first: Route, build: Build) {
    const floors = floorsFrom(below);
    this.#below = below;
    this.#ground = floors.at(-1) as Floor;
    this.#settings = first.layer ?? {};
    this.#home = first;
    this.result = new Promise((resolve) => {
      this.#finish = resolve;
    });
    const zIndex = this.#settings.zIndex ?? (below.options.zIndex ?? 10_000) + floors.length - 1;
    this.#dialog = typeof document === 'object' ? createDialog(zIndex, this.#dismiss) : undefined;
    this.#own = build(this.#routerOptions(), this);
    const siblings = below.opening ? below.opening.layer.#above.add(this) : undefined;
    this.#removers = [
      () => siblings?.delete(this),
      below.router.afterEach((to) => staysOnFloor(to) || this.#leaveBehind()),
      below.progress.cleanups.add(() => this.#leaveBehind()),
    ];
  }

  get router(): Router {
    return this.#own.router;
  }

  get #entries(): LayerEntries {
    const { history } = this.#ground;
    history.layers ??= new LayerEntries(history);
    return history.layers;
  }

  /** Navigates to the first route, and shows it unless a guard has other plans. */
  async open(): Promise<void> {
    try {
      this.#home = await this.router.push(locationOf(this.#home));
    } catch (error) {
      if (this.#isClosed) return;
      await this.#dismiss();
      throw error;
    }
    if (!this.#own.progress.page) await this.#dismiss();
    // The dialog is labelled and focused by what its apps render.
    if (this.#dialog) await new Promise((done) => setTimeout(done));
    if (this.#isClosed) return;
    const { push = true } = this.#settings;
    if (push && this.#ground.progress.page) this.#entries.hold(this.#dismiss);
    this.#dialog?.open();
  }

  /** With data as `success`, without as `close`. */
  close(data?: unknown): void {
    if (data === undefined) this.#dismiss();
    else this.#end({ type: 'success', route: this.router.route, data });
  }

  /** The router below has moved on, or is gone. */
  #leaveBehind(): void {
    // The page that it went to has taken this layer's history entry.
    if (this.#below === this.#ground) this.#entries.forget();
    this.#dismiss();
  }

  /** A guard for the layer's router, which closes the layer for a navigation out of its scope. */
  readonly scope = async (to: Route, from: Route | null): Promise<RouteConfirmResult> => {
    if (!from || staysOnFloor(to) || (await this.#isInScope(to, from))) return true;
    return () => this.#end({ type: 'push', route: to });
  };

  readonly #dismiss = (): Promise<void> => this.#end({ type: 'close', route: this.router.route });

  #isInScope(to: Route, from: Route): boolean | Promise<boolean> {
    const { keepAlive = 'exact' } = this.#settings;
    if (typeof keepAlive === 'function') return keepAlive(to, from, this.router);
    const { path } = this.#home;
    return (
      to.path === path || (keepAlive === 'include' && to.path.startsWith(path.replace(/\/?$/, '/')))
    );
  }

  #routerOptions(): RouterOptions {
    const { routerOptions } = this.#settings;
    return {
      ...this.#below.options,
      context: this.#below.router.context,
      data: undefined,
      rootStyle: undefined,
      ...routerOptions,
      mode: 'memory',
      root: this.#dialog?.root,
      handleBackBoundary: (router) => {
        routerOptions?.handleBackBoundary?.(router);
        this.#dismiss();
      },
    };
  }

  async #end(result: RouteLayerResult): Promise<void> {
    if (this.#isClosed) return;
    this.#isClosed = true;
    for (const remove of this.#removers) remove();
    for (const inner of [...this.#above].reverse()) await inner.#dismiss();
    this.router.destroy();
    this.#dialog?.remove();
    const steppingBack = this.#entries.unhold(this.#dismiss);
    if (steppingBack) await steppingBack;
    try {
      this.#own.options.handleLayerClose?.(this.router, result.data);
      const { autoPush = true } = this.#settings;
      // A failure of this push goes to the `onError` of the router below.
      if (result.type === 'push' && autoPush) {
        await this.#below.router.push(locationOf(result.route)).catch(() => {});
      }
    } finally {
      this.#finish(result);
    }
  }
}

/** Resolves once the layer shows. `build` makes its router. */
export async function openLayer(
  below: Floor,
  to: RouteLocationInput,
  build: Build,
): Promise<{ promise: Promise<RouteLayerResult>; router: Router }> {
  const layer = new Layer(below, below.resolver.resolve(to, 'pushLayer' as RouteType), build);
  await layer.open();
  return { promise: layer.result, router: layer.router };
}

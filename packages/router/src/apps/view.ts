import { widgetForThisSide } from '#matcher/side';
import { Hooks } from '../hooks.ts';
import { nextKey } from '../matcher/entry.ts';
import { copyAt } from '../matcher/route.ts';
import { inBrowser } from '../platform.ts';
import type {
  AppView,
  Deferred,
  EmbedOptions,
  RouterMicroApp,
  RouterMicroAppOptions,
  ViewState,
} from '../types/app.ts';
import { errorApp } from './error-view.ts';
import type { ViewHost } from './host.ts';
import { Mount, type Mountable } from './mount.ts';
import { findApp } from './plan.ts';
import { openPortal } from './served-nodes.ts';

/** One app's place in the page, and what the app shows there. */
export abstract class View implements Mountable {
  readonly key = nextKey();
  declare isLazy?: AppView['isLazy'];
  declare anchorAttributes?: AppView['anchorAttributes'];
  protected readonly host: ViewHost;
  readonly #listeners = new Hooks<() => void>();
  #id: string;
  #state: ViewState;
  #serverState?: ViewState;
  #el: HTMLElement | null = null;
  #mount?: Mount;
  #isDropped = false;

  constructor(host: ViewHost, id: string, state: ViewState) {
    this.host = host;
    this.#id = id;
    this.#state = state;
  }

  abstract fail: AppView['fail'];
  /** Calls the factory, after loading it if need be. */
  abstract create(): RouterMicroAppOptions | Promise<RouterMicroAppOptions>;

  get router(): AppView['router'] {
    return this.host.router;
  }
  get id(): string {
    return this.#id;
  }
  get state(): ViewState {
    return this.#state;
  }
  get ready(): boolean {
    return this.host.progress.isReady;
  }
  get isDropped(): boolean {
    return this.#isDropped;
  }
  get signal(): AbortSignal {
    return this.host.server?.signal as AbortSignal;
  }
  get nonce(): string | undefined {
    if (!inBrowser()) return this.host.server?.nonce;
    return document.querySelector<HTMLElement>('[nonce]')?.nonce;
  }
  get serverState(): ViewState {
    const state = this.#state;
    if (!this.#serverState && this.host.arrival?.isHydrating) {
      const { route } = state;
      this.#serverState = route.hash
        ? { ...state, route: copyAt(route, new URL('', route.url)) }
        : state;
    }
    return this.#serverState ?? state;
  }

  subscribe = (listener: () => void): (() => void) => this.#listeners.add(listener);

  setProps = (props: object | undefined): void => {
    if (props !== this.#state.props) this.update({ props });
  };

  defer = (value: unknown): Deferred => this.host.deferrals.track(value);

  report = (error: unknown): void => this.host.reporter.tell(error);

  head: AppView['head'] = (render) => this.host.server?.outboxOf(this).head(render);

  carry: AppView['carry'] = (key, read, onLater) => {
    this.host.server?.outboxOf(this).carry(key, read);
    return this.host.arrival?.receive(`${this.#id} ${key}`, this.#state.route, onLater) as never;
  };

  portal: AppView['portal'] = (target, html = '') => {
    this.host.server?.outboxOf(this).portal(target, html);
    return this.host.arrival && openPortal(this.#id, target);
  };

  embed = (options: EmbedOptions): AppView => {
    const state = { route: this.#state.route, slots: [], props: options.props };
    const make = (id: string): AppView => new WidgetView(this.host, id, state, options);
    return this.host.server?.outboxOf(this).embed(make, options) ?? make(`c${nextKey()}`);
  };

  attach = (el: Element | null): void => {
    this.#el = el as HTMLElement | null;
    // Later, because the app around this one is in the middle of its own update. That also lets
    // StrictMode's detach and attach cancel out.
    queueMicrotask(() => this.#el === this.#mount?.el || this.restart());
  };

  update(change: Partial<ViewState>): void {
    this.#state = { ...this.#state, ...change };
    this.#listeners.emit();
  }

  rename(id: string): void {
    this.#id = id;
  }

  wasRendered(el: HTMLElement): boolean {
    return !!el.firstChild;
  }

  skipHydration(): void {
    this.#serverState = this.#state;
  }

  /** Stops the app for good. */
  drop(): void {
    this.#isDropped = true;
    this.restart();
  }

  /** Makes the app run anew in the attached element, and nowhere else. */
  protected restart(): void {
    const old = this.#mount;
    this.#mount = this.#el && !this.#isDropped ? new Mount(this.#el, this, this.host) : undefined;
    this.host.lookup.forget(this);
    this.host.cast.remove(this);
    old?.stop();
    this.#mount?.start();
  }

  protected make(app: RouterMicroApp | undefined): RouterMicroAppOptions {
    if (!app) throw new TypeError('MicroApp needs an app');
    this.host.cast.add(this, app);
    return this.host.lookup.call(this, () => app(this.router, this));
  }
}

/** The place of an app that `MicroApp` put inside another. It fails, and is retried, alone. */
export class WidgetView extends View {
  readonly #options: EmbedOptions;
  /** Shows in place of the app while that is broken. */
  #errorView?: RouterMicroApp;
  #isRetry = false;

  constructor(host: ViewHost, id: string, state: ViewState, options: EmbedOptions) {
    super(host, id, state);
    this.#options = widgetForThisSide(options);
  }

  create(): RouterMicroAppOptions | Promise<RouterMicroAppOptions> {
    const { app, lazy } = this.#options;
    if (this.#errorView) return this.make(this.#errorView);
    if (!lazy) return this.make(findApp(this.host.options.apps, app));
    const loading = lazy();
    // Some browsers remember a failed import, and a deploy may have removed the file.
    if (this.#isRetry) loading.catch(() => location.reload());
    return loading.then((module) => this.make(module.default));
  }

  fail = (error: unknown): void => {
    if (this.#errorView) return;
    this.host.reporter.report(error);
    this.#errorView = errorApp(500, () => {
      this.#errorView = undefined;
      this.#isRetry = true;
      this.restart();
    });
    queueMicrotask(() => this.restart());
  };

  /** Nobody else tells a widget of a new route. */
  onStart(): () => void {
    const follow = (): void => {
      const { route } = this.router;
      if (route !== this.state.route) this.update({ route });
    };
    follow();
    return this.router.subscribe(follow);
  }

  override wasRendered(el: HTMLElement): boolean {
    const failedThere = el.firstElementChild?.matches('[data-esmx-error]');
    return super.wasRendered(el) && this.#options.ssr !== false && !failedThere;
  }
}

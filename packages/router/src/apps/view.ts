import { renderSignal } from '#server';
import { type Core, emit, inBrowser, isThenable, register, report } from '../core.ts';
import { findPlaceholder, track } from '../data/deferred.ts';
import { nextKey } from '../matcher/entry.ts';
import type {
  AppView,
  Deferred,
  EmbedOptions,
  RouterMicroApp,
  RouterMicroAppOptions,
  ViewState,
} from '../types/app.ts';
import { errorApp } from './error-view.ts';
import { findApp } from './plan.ts';

/** The view whose app is being made or mounted. */
export let creating: View | undefined;

/** One app's place in the page, and the life of the app in it. */
export class View implements AppView {
  readonly key = nextKey();
  readonly listeners: (() => void)[] = [];
  /** On the server: the apps placed in this one, by id. */
  embedded?: Map<string, View>;
  /** Loads the factory of an embedded app. */
  lazy?: EmbedOptions['lazy'];
  /** Its position in `route.matched`; undefined for an embedded app. */
  start?: number;
  dropped = false;
  declare isLazy?: AppView['isLazy'];
  declare id: string;
  declare state: ViewState;
  declare app: RouterMicroApp | undefined;
  readonly #core: Core;
  #serverState?: ViewState;
  #el: HTMLElement | null = null;
  #running?: { el: HTMLElement; app?: RouterMicroAppOptions; leave: () => void };
  #broken?: RouterMicroApp;

  constructor(core: Core, id: string, app: RouterMicroApp | undefined, state: ViewState) {
    this.#core = core;
    this.id = id;
    this.app = app;
    this.state = state;
  }

  get router(): AppView['router'] {
    return this.#core.router;
  }
  get ready(): boolean {
    return !!this.#core.ready;
  }
  get signal(): AbortSignal {
    return renderSignal(this.#core);
  }
  get serverState(): ViewState {
    const { state } = this;
    if (!this.#serverState && this.#core.stage.hydrating) {
      const route = state.route.clone();
      route.url.hash = '';
      this.#serverState = state.route.hash ? { ...state, route } : state;
    }
    return this.#serverState ?? state;
  }

  update(change: Partial<ViewState>): void {
    this.state = { ...this.state, ...change };
    emit(this.listeners);
  }

  subscribe = (listener: () => void): (() => void) => register(this.listeners, listener);

  setProps = (props: object | undefined): void => {
    if (props !== this.state.props) this.update({ props });
  };

  defer = (value: unknown): Deferred => track(this.#core, value);

  embed = ({ app, lazy, props }: EmbedOptions): View => {
    const core = this.#core;
    const id = inBrowser() ? `c${nextKey()}` : `${this.id}-${this.embedded?.size ?? 0}`;
    const view = new View(core, id, findApp(core, app), {
      route: this.state.route,
      slots: [],
      props,
    });
    view.lazy = lazy;
    if (!inBrowser()) this.embedded = (this.embedded ?? new Map()).set(id, view);
    return view;
  };

  fail = (error: unknown, depth?: number): void => {
    const core = this.#core;
    if (this.start !== undefined) core.stage.fail(this, error, depth);
    else if (!this.#broken) {
      report(core, error);
      this.#broken = errorApp(500, () => this.#restart());
      queueMicrotask(() => this.#restart(this.#broken));
    }
  };

  #restart(broken?: RouterMicroApp): void {
    this.#broken = broken;
    this.stop();
    this.sync();
  }

  #asCurrent<Result>(run: () => Result): Result {
    this.#core.stage.latest = creating = this;
    try {
      return run();
    } finally {
      creating = undefined;
    }
  }

  /** Calls the factory, after loading it if need be. */
  create(): RouterMicroAppOptions | Promise<RouterMicroAppOptions> {
    const make = (app = this.app): RouterMicroAppOptions => {
      if (!app) throw new TypeError('MicroApp needs an app');
      return this.#asCurrent(() => app(this.router, this));
    };
    return this.lazy && !this.#broken
      ? this.lazy().then((module) => make(module.default))
      : make(this.#broken);
  }

  attach = (el: Element | null): void => {
    this.#el = el as HTMLElement | null;
    // Later, because the app around this one is in the middle of its own update. That also lets
    // StrictMode's detach and attach cancel out.
    queueMicrotask(this.sync);
  };

  /** Makes the app run in the attached element, and nowhere else. */
  sync = async (): Promise<void> => {
    const el = this.dropped ? null : this.#el;
    const { stage, listeners } = this.#core;
    if (this.#running?.el === el) return;
    this.stop();
    if (!el) return;
    // An outlet is another app's element, and React will not have a root in one of its own.
    const host = (
      el.dataset.esmxApp
        ? (el.firstElementChild ?? el.appendChild(document.createElement('div')))
        : el
    ) as HTMLElement;
    this.id = host.dataset.esmxId ?? this.id;
    const late = findPlaceholder(this.id);
    if (late && stage.hydrating && document.readyState === 'loading') {
      stage.waiting.add(this);
      return;
    }

    const follow = (): void => {
      const { route } = this.router;
      if (this.start === undefined && route !== this.state.route) this.update({ route });
    };
    const running = {
      el,
      leave: register(listeners, follow),
      app: undefined as RouterMicroAppOptions | undefined,
    };
    this.#running = running;
    follow();
    try {
      let app = this.create();
      if (isThenable(app)) app = await app;
      if (this.#running !== running) return;
      running.app = app;

      const failedThere =
        this.start === undefined && host.firstElementChild?.matches('[data-esmx-error]');
      if (app.hydration && stage.hydrating && host.firstChild && !late && !failedThere) {
        await this.#asCurrent(() => running.app?.hydration?.(host));
      } else {
        this.#serverState = this.state;
        host.replaceChildren();
        await this.#asCurrent(() => running.app?.mount(host));
      }
    } catch (error) {
      this.fail(error, -1);
    }
  };

  stop(): void {
    const running = this.#running;
    const { stage } = this.#core;
    this.#running = undefined;
    stage.waiting.delete(this);
    if (stage.latest === this) stage.latest = undefined;
    if (!running) return;
    running.leave();
    try {
      running.app?.unmount();
    } catch (error) {
      report(this.#core, error);
    }
    running.el.replaceChildren();
  }
}

import type { Route } from '@esmx/router';

type State = Record<string, unknown>;

/**
 * What a data router gets as its `window`. Its history is one entry that the page never sees, so
 * that the hub's router stays the only one to touch the real one.
 */
export class StandInWindow {
  url: URL;
  state: State;
  readonly #go: (delta: number) => void;
  #onPop?: () => void;

  constructor({ url, state }: Route, go: (delta: number) => void) {
    this.url = url;
    this.state = { idx: 0, ...state };
    this.#go = go;
  }

  /** Tells the router that the visitor has gone back or forward to an entry. */
  pop({ url, state }: Route): void {
    this.url = url;
    this.state = { idx: 0, ...state };
    this.#onPop?.();
  }

  asWindow(): Window {
    const entry = this;
    const write = (state: State, _title: string, url = ''): void => {
      this.state = state;
      this.url = new URL(url, this.url);
    };
    const own: Record<string | symbol, unknown> = {
      get location() {
        const { origin, href, pathname, search, hash } = entry.url;
        const assign = (url: string): void => location.assign(url);
        const replace = (url: string): void => location.replace(url);
        return { origin, href, pathname, search, hash, assign, replace };
      },
      history: {
        get state() {
          return entry.state;
        },
        pushState: write,
        replaceState: write,
        go: this.#go,
      },
      addEventListener: (type: string, listener: () => void): void => {
        if (type === 'popstate') this.#onPop = listener;
        else addEventListener(type, listener);
      },
      removeEventListener: removeEventListener.bind(window),
    };
    const get = (_own: object, key: string | symbol): unknown =>
      key in own ? own[key] : Reflect.get(window, key);
    return new Proxy(own, { get }) as unknown as Window;
  }
}

import type { AppView, RouterMicroAppOptions } from '@esmx/router';
import { type App, createSSRApp } from 'vue';
import { render } from '#render';
import { BROKE_RENDER, inBrowser } from '../place.ts';
import type { Stay } from './stay.ts';

/** Sends errors in rendering to the app's outlet, unless the app handles them in the browser. */
function catchErrors({ config }: App, fail: (error: unknown) => void): void {
  const own = config.errorHandler;
  if (own && inBrowser) return;
  config.errorHandler = (error, vm, info) => {
    own?.(error, vm, info);
    if (!inBrowser || BROKE_RENDER.test(info)) fail(error);
    else console.error(error);
  };
}

function hydrate({ app, navigator }: Stay, el: HTMLElement): App {
  // `createApp` cannot hydrate, so a twin that shares its plugins does.
  const twin = createSSRApp(app._component, app._props);
  Object.assign(twin._context, app._context);
  const { current } = navigator;
  const route = current.value;
  // The server never saw the hash.
  if (route.hash) current.value = navigator.resolve(route.fullPath.replace(/#.*/s, ''));
  twin.mount(el);
  current.value = route;
  return twin;
}

/** Where a stay comes from. */
export interface Stays {
  current(): Stay | undefined;
  /** For when no guard has made one, as after a retry. */
  restart(): Promise<Stay>;
}

/** Runs the app of a stay in its view. */
export function stayApp(view: AppView, stays: Stays): RouterMicroAppOptions {
  let stay = stays.current();
  let running: App | undefined;
  let isStopped = false;
  const run = async <Result>(
    fail: (error: unknown) => void,
    show: (ready: Stay) => Result,
  ): Promise<Result | undefined> => {
    stay ??= await stays.restart();
    if (isStopped) return undefined;
    // Without it, `useId` would give the same ids in every app of the page.
    stay.app.config.idPrefix ??= view.id;
    catchErrors(stay.app, fail);
    return show(stay);
  };
  const fail = (error: unknown): void => view.fail(error, -1);
  return {
    mount: (el) =>
      run(fail, ({ app }) => {
        running = app;
        app.mount(el);
      }),
    hydration: (el) =>
      run(fail, (ready) => {
        running = hydrate(ready, el);
      }),
    unmount() {
      isStopped = true;
      running?.unmount();
      (stay ?? stays.current())?.end();
    },
    // Vue renders on after an error, leaving a hole.
    renderToString: () =>
      new Promise((resolve, reject) => {
        run(reject, ({ app }) => render(app)).then((html) => resolve(html ?? ''), reject);
      }),
  };
}

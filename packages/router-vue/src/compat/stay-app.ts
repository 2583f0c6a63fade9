import type { AppView, RouterMicroAppOptions } from '@esmx/router';
import { type App, createSSRApp } from 'vue';
import { render, withApp } from '#render';
import { inBrowser } from '#side';
import { BROKE_RENDER } from '../place.ts';
import { hydrateTeleports } from '../vue3/teleports.ts';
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

/** By an app's `config`, which its twin shares. */
const views = new WeakMap<object, AppView>();
if (inBrowser) hydrateTeleports(({ appContext }) => views.get(appContext.config));

function hydrate({ app, navigator }: Stay, view: AppView, el: HTMLElement): App {
  views.set(app.config, view);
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
    if (stay?.isOutdated) {
      stay.end();
      stay = undefined;
    }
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
        running = hydrate(ready, view, el);
      }),
    unmount() {
      isStopped = true;
      running?.unmount();
      (stay ?? stays.current())?.end();
    },
    // Vue renders on after an error, leaving a hole.
    renderToString: () =>
      new Promise((resolve, reject) => {
        run(reject, ({ app }) =>
          withApp(
            () => app,
            () => render(app, view),
          ),
        ).then((html) => resolve(html ?? ''), reject);
      }),
  };
}

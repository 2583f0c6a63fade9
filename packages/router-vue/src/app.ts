import type { AppView, Router, RouterMicroApp } from '@esmx/router';
import { type App, onErrorCaptured } from 'vue';
import { withServer } from '#render';
import { inBrowser } from '#side';
import { finish, placeOf, prepare, RouterView, registryOf, rootRender } from '#vue';
import { provideView } from './composables.ts';
import { BROKE_RENDER, isLazy } from './place.ts';
import { globals, register } from './plugin.ts';

export interface VueAppOptions<Target = App> {
  /** The root, which gets `MicroApp`'s props. Default: `RouterView`. */
  component?: object;
  /**
   * Adds plugins and providers, for each request and each mount. It gets the app in Vue 3, and
   * the options of the root instance in Vue 2.
   */
  setup?: (app: Target, router: Router, view: AppView) => void;
}

const APP = Symbol();

/** A view with its app in the browser, which may be made before it mounts. */
type Host = AppView & { [APP]?: App };

function rootOf(view: AppView, component: object): object {
  return {
    setup() {
      const place = provideView(view);
      if (inBrowser) {
        onErrorCaptured((error, vm, info) => {
          // An error in a click handler or a watcher leaves the page standing.
          if (!BROKE_RENDER.test(info)) return true;
          view.fail(error, ((vm && placeOf(vm))?.depth ?? 0) - 1);
          return false;
        });
      }
      return rootRender(component, place);
    },
  };
}

/** Makes an app for a route's `app`, the router's `apps` or `MicroApp`. */
export function defineVueApp<Target = App>({
  component = RouterView,
  setup,
}: VueAppOptions<Target> = {}): RouterMicroApp {
  const build = (view: AppView, hydrate: boolean): App => {
    const prepared = prepare(rootOf(view, component), hydrate, view);
    register(registryOf(prepared));
    setup?.(prepared as Target, view.router, view);
    return finish(prepared, hydrate, globals);
  };

  const factory: RouterMicroApp = (_router, view: Host) => ({
    mount(el) {
      view[APP] ??= build(view, false);
      view[APP].mount(el);
    },
    hydration(el) {
      // Only an app that was made for it can hydrate.
      view[APP] = build(view, true);
      view[APP].mount(el);
    },
    unmount() {
      view[APP]?.unmount();
      view[APP] = undefined;
    },
  });
  factory.isLazy = isLazy;
  // Guards and loaders need the app's stores. A `setup` without `view` may count on running later.
  if (setup?.length === 3) {
    factory.around = (run, view: Host) => {
      view[APP] ??= build(view, false);
      return run();
    };
  }
  return withServer(factory, build, !!setup);
}

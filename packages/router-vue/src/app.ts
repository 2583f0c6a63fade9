import type { Router, RouterMicroApp } from '@esmx/router';
import { type App, type Component, onErrorCaptured } from 'vue';
import { render } from '#render';
import { create, placeOf, pluginTarget, RouterView, type Running, rootRender } from '#vue';
import { provideView } from './composables.ts';
import { BROKE_RENDER, inBrowser, isLazy } from './place.ts';
import { install } from './plugin.ts';

export interface VueAppOptions<Target = App> {
  /** The root, which gets `MicroApp`'s props. Default: `RouterView`. */
  component?: object;
  /**
   * Adds plugins and providers, for each request and each mount. It gets the app in Vue 3, and
   * the options of the root instance in Vue 2.
   */
  setup?: (app: Target, router: Router) => void;
}

/** Makes an app for a route's `app`, the router's `apps` or `MicroApp`. */
export function defineVueApp<Target = App>({
  component = RouterView,
  setup,
}: VueAppOptions<Target> = {}): RouterMicroApp {
  const factory: RouterMicroApp = (router, view) => {
    let running: Running | undefined;
    const root: Component = {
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
    const start = (hydrate: boolean): Running => {
      running = create(root, hydrate, view.id, (app) => {
        install(pluginTarget(app));
        setup?.(app as Target, router);
      });
      return running;
    };
    return {
      mount: (el) => start(false).mount(el),
      hydration: (el) => start(true).mount(el),
      unmount: () => running?.unmount(),
      renderToString: () => render(start(false).app),
    };
  };
  factory.isLazy = isLazy;
  return factory;
}

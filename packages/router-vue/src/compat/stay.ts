import type { AppView, Router as HostRouter, Route } from '@esmx/router';
import type { App } from 'vue';
import { withApp } from '#render';
import { compatError } from './errors.ts';
import type { Host } from './history.ts';
import { START_LOCATION } from './location.ts';
import type { Navigator } from './navigator.ts';
import { during, type Visit } from './router.ts';

/** The param that takes all of a URL below the prefix. */
export const REST = 'vueRouterPath';

/** Splits a URL of the hub's into the prefix and the app's own location. */
const locate: Host['locate'] = ({ url, paramsArray }) => {
  const segments = url.pathname.split('/');
  const own = segments.splice(segments.length - (paramsArray[REST]?.length ?? 0));
  return [segments.join('/').replace(/\/$/, ''), `/${own.join('/')}${url.search}${url.hash}`];
};

/**
 * An app and its router, from entering the prefix to leaving it. It is made before the guards run,
 * since they are the router's.
 */
export class Stay {
  readonly app: App;
  readonly navigator: Navigator;
  readonly #visit: Visit;
  #isOutdated = false;

  /** `onEnd` is called once, also if the factory fails. */
  constructor(router: HostRouter, route: Route, makeApp: () => App, onEnd: () => void) {
    this.#visit = { host: { router, alone: false, locate }, route, cleanups: [onEnd] };
    try {
      // What the factory starts may go on after an `await`, and must still find its own app.
      this.app = withApp(
        () => this.app,
        () => during(this.#visit, makeApp),
      );
      if (!this.app?.mount || !this.#visit.navigator) {
        throw compatError(
          'The factory of defineRemote must call app.use(router) and return the app, without awaiting or mounting.',
        );
      }
      this.navigator = this.#visit.navigator;
    } catch (error) {
      this.end();
      throw error;
    }
  }

  /** Whether a navigation has brought the app to a page. */
  get hasPage(): boolean {
    return this.navigator.current.value !== START_LOCATION;
  }

  /** Whether the server's state for the app has come since the app was made. */
  get isOutdated(): boolean {
    return this.#isOutdated;
  }

  /** An app that is streamed brings its state with its HTML, after its guards have run here. */
  watchForState(view: AppView): void {
    view.carry(
      'esmx:stay',
      () => true,
      () => {
        this.#isOutdated = true;
      },
    );
  }

  /** Runs the app's guards on a navigation of the hub's. */
  guard(route: Route, leaves = false): ReturnType<Navigator['guard']> {
    return withApp(
      () => this.app,
      () => this.navigator.guard(route, leaves),
    );
  }

  end(): void {
    const { cleanups, navigator } = this.#visit;
    if (!cleanups.length) return;
    for (const cleanup of cleanups.splice(0)) cleanup();
    navigator?.detach();
  }
}

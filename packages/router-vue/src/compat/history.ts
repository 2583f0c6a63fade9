import { getAppView, Router as HostRouter, type Route } from '@esmx/router';
import { inBrowser } from '#side';
import { compatError, unsupported } from './errors.ts';
import type { RouterHistory } from './types.ts';

/** The Esmx router that owns the history, and where the app's paths lie in its URLs. */
export interface Host {
  readonly router: HostRouter;
  /** The app has the router to itself. */
  readonly alone: boolean;
  locate(route: Route): [base: string, fullPath: string];
}

type Kind = 'web' | 'hash' | 'memory';

const kinds = new WeakMap<RouterHistory, Kind>();
// One array for all routers, so that it is compiled once.
const EVERY_PATH = [{ path: '*' }];

export function hrefOf(base: string, fullPath: string): string {
  // Two leading slashes would name a host.
  return (base.replace(/^[^#]+#/, '#') + fullPath).replace(/^\/(?=[\t\n\r]*[/\\])/, '/./');
}

function createHistory(kind: Kind, given: string | undefined): RouterHistory {
  const tag = inBrowser ? document.querySelector('base')?.getAttribute('href') : undefined;
  const base = (given || tag?.replace(/^\w+:\/\/[^/]+/, '') || '/')
    .replace(/^(?![/#])/, '/')
    .replace(/\/$/, '');
  const history: RouterHistory = { base, createHref: (fullPath) => hrefOf(base, fullPath) };
  for (const name of ['location', 'state', 'push', 'replace', 'go', 'listen', 'destroy']) {
    Object.defineProperty(history, name, {
      get: () => unsupported(`RouterHistory.${name}`, 'Use the router, or window.history.state.'),
    });
  }
  kinds.set(history, kind);
  return history;
}

/** Keeps the location in the URL's path. On a server it is a memory history. */
export const createWebHistory = (base?: string): RouterHistory => createHistory('web', base);

/** Keeps the location out of the URL. */
export const createMemoryHistory = (base?: string): RouterHistory => createHistory('memory', base);

/** Keeps the location in the URL's hash. */
export function createWebHashHistory(base?: string): RouterHistory {
  const page = base || (inBrowser ? location.pathname + location.search : '/');
  return createHistory('hash', page.includes('#') ? page : `${page}#`);
}

export function checkHistory(history: RouterHistory | undefined): void {
  if (!history) throw compatError('createRouter needs a history: pass history: createWebHistory()');
  if (!kinds.has(history)) {
    unsupported('A custom history', 'Use createWebHistory or createMemoryHistory.');
  }
}

/** Makes the Esmx router of an app that runs alone. */
export function hostAlone(history: RouterHistory): Host {
  const kind = kinds.get(history);
  if (kind !== 'memory' && getAppView()) {
    throw compatError(
      'The page has a router already. To run under it, export defineRemote(() => app) as your routes.',
    );
  }
  const router = new HostRouter({
    routes: EVERY_PATH,
    mode: kind === 'memory' ? 'memory' : 'history',
    // Without a `scrollBehavior`, Vue Router leaves it to the browser, which only restores.
    scrollBehavior: (_to, _from, saved) => saved && { ...saved, behavior: 'instant' },
  });
  const base = history.base.replace(/^#/, `${router.route.url.pathname}#`);
  const inHash = base.split('#')[1];
  const below = (path: string, prefix: string): string =>
    `${path}/`.toLowerCase().startsWith(`${prefix.toLowerCase()}/`)
      ? path.slice(prefix.length)
      : path;
  return {
    router,
    alone: true,
    locate: ({ url }) => [
      base,
      inHash === undefined
        ? (below(url.pathname, new URL(`${base}/`, url).pathname.slice(0, -1)) || '/') +
          url.search +
          url.hash
        : below(url.hash.slice(1), inHash).replace(/^\/?/, '/'),
    ],
  };
}

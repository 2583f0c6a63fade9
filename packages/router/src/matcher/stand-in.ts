// On a server, what has `ssr: false` is replaced by a stand-in that holds none of its code. So no
// later step has to ask whether it may run.
import { inBrowser } from '../platform.ts';
import type { EmbedOptions, RouterMicroApp } from '../types/app.ts';
import type { RouteConfig } from '../types/config.ts';

/** A builder puts this on a function that imports: it adds the preloads, and imports nothing. */
const PRELOAD = Symbol.for('esmx.preload');
const ORIGINAL = Symbol();

type StandIn = RouteConfig & { [ORIGINAL]?: RouteConfig };

function preload(importer: unknown): void {
  (importer as { [PRELOAD]?: () => void } | undefined)?.[PRELOAD]?.();
}

function placeholderApp(html = '', lazy?: unknown): RouterMicroApp {
  return (_router, view) => ({
    mount() {},
    unmount() {},
    renderToString() {
      const routes = lazy ? [] : (view.state.route.matched as readonly StandIn[]);
      for (const original of routes.flatMap((record) => record[ORIGINAL] ?? [])) {
        [original.lazy, original.asyncComponent, original.component].forEach(preload);
      }
      preload(lazy);
      return html;
    },
  });
}

/** It matches the same URLs, and keeps what is plain data, for links and the hub's guards. */
function standIn(config: RouteConfig): StandIn {
  const { path, name, layer, head, lazy, children = [] } = config;
  const { loader, asyncData, ...meta } = config.meta ?? {};
  // What a lazy route holds is unknown, so it takes every URL below it.
  const below = lazy ? [...children, { path: '*', meta }] : children;
  return {
    ...{ path, name, layer, meta, requireIndex: !lazy && config.requireIndex },
    head: typeof head === 'function' ? undefined : head,
    children: below.map(standIn),
    [ORIGINAL]: config,
  };
}

export function routeForThisSide(config: RouteConfig): RouteConfig {
  if (config?.ssr !== false || inBrowser()) return config;
  return { ...standIn(config), ssr: false, app: placeholderApp(config.placeholder) };
}

export function widgetForThisSide(options: EmbedOptions): EmbedOptions {
  if (options.ssr !== false || inBrowser()) return options;
  return { app: placeholderApp(options.placeholder, options.lazy ?? options) };
}

import { shapeOf, sharedKeys } from '#matcher/side';
import type { LazyRouteConfig, RouteConfig, RouteParsedConfig } from '../types/config.ts';
import { isWildcard, tokenize, toRegExp } from './pattern.ts';
import type { Key, Token } from './syntax.ts';

let lastKey = 0;
/** One sequence for everything that a framework tells apart by key. */
export const nextKey = (): number => ++lastKey;

/** Whether any table so far has a route with `isolateStyles`. */
export let hasIsolatedRoutes = false;

/** A compiled route, shared by all routers over the same table. */
export interface Entry {
  readonly key: number;
  readonly record: RouteParsedConfig;
  /** From the outermost route to this one. */
  readonly chain: readonly Entry[];
  readonly matched: readonly RouteParsedConfig[];
  readonly tokens: Token[];
  readonly keys: Key[];
  readonly regexp: RegExp;
  readonly catchAll: boolean;
  /** The record's own, or else inherited. */
  readonly app: RouteConfig['app'];
  readonly layer: boolean | undefined;
  /** The `lazy` route that this one was filled in from, and the module that did it. */
  stub?: Entry;
  treeModule?: object;
  componentModule?: object;
}

const isParam = (token: Token): token is Key => typeof token === 'object' && !!token.pattern;

export function compileEntry(config: RouteConfig, parent?: Entry): Entry {
  const prefix = parent?.record.pattern ?? '';
  try {
    if (typeof config?.path !== 'string') throw new Error('path must be a string');
    if (process.env.NODE_ENV !== 'production') checkConfig(config);
    const pattern = `${prefix}/${config.path}`.replace(/\/+/g, '/').replace(/(.)\/$/, '$1');
    // Not a spread, for which V8 gives each record a shape of its own and slows every lookup.
    const record = Object.assign({}, config, { pattern, meta: config.meta ?? {} });
    const tokens = pattern === '/' ? [] : tokenize(pattern);
    const chain = [...(parent?.chain ?? [])];
    const entry: Entry = {
      key: nextKey(),
      record,
      chain,
      matched: Object.freeze([...(parent?.matched ?? []), record]),
      tokens,
      keys: sharedKeys(tokens.filter(isParam)),
      regexp: (!config.lazy && shapeOf(pattern)) || toRegExp(tokens, !config.lazy),
      catchAll: isWildcard(tokens.at(-1)),
      app: config.app ?? parent?.app,
      layer: config.layer ?? parent?.layer,
    };
    chain.push(entry);
    if (config.isolateStyles) hasIsolatedRoutes = true;
    return entry;
  } catch (cause) {
    throw new TypeError(
      `Bad route "${config?.path}" under "${prefix || '/'}": ${(cause as Error).message}`,
    );
  }
}

function checkConfig(config: RouteConfig): void {
  const functions = ['asyncComponent', 'lazy', 'loader', 'override'] as const;
  for (const name of [...functions, 'beforeEnter', 'beforeUpdate', 'beforeLeave'] as const) {
    if (config[name] !== undefined && typeof config[name] !== 'function') {
      throw new Error(`${name} must be a function; write \`${name}: () => …\``);
    }
  }
  if (config.children && !Array.isArray(config.children)) {
    throw new Error('children must be an array of routes');
  }
}

/** The route that a `lazy` one becomes. The guards of both sides are kept. */
export function mergeLazy({ record }: Entry, loaded: LazyRouteConfig): RouteConfig {
  if (!loaded || typeof loaded !== 'object' || Symbol.toStringTag in loaded) {
    throw new TypeError(`Bad route "${record.pattern}": lazy must default-export its routes`);
  }
  const own = (Array.isArray(loaded) ? { children: loaded } : loaded) as Partial<RouteConfig>;
  const config: RouteConfig = {
    ...record,
    // The hub's error view is written for the hub's framework, not for the remote's app.
    errorComponent: own.app ? undefined : record.errorComponent,
    ...own,
    path: record.path,
    lazy: undefined,
    ssr: record.ssr !== false && own.ssr,
    meta: { ...record.meta, ...own.meta },
    children: [...(own.children ?? []), ...(record.children ?? [])],
  };
  for (const name of ['override', 'beforeEnter', 'beforeUpdate', 'beforeLeave'] as const) {
    const first = record[name];
    const second = own[name];
    config[name] =
      first && second
        ? async (...args) => {
            const result = await first(...args);
            return (result ?? true) === true ? second(...args) : result;
          }
        : (first ?? second);
  }
  return config;
}

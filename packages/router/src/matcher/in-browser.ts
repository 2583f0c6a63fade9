// What browser bundles get in place of on-server.ts.
import type { Entry } from './entry.ts';
import type * as server from './on-server.ts';

/** A page holds only the routes that it has loaded and matches few URLs, so it tries each in turn. */
export const createCandidates: typeof server.createCandidates = () => {
  const entries: Entry[] = [];
  return {
    add: (entry) => entries.push(entry),
    first(_path, attempt) {
      for (const entry of entries) {
        const found = attempt(entry);
        if (found) return found;
      }
      return undefined;
    },
  };
};

export const shapeOf: typeof server.shapeOf = () => undefined;
export const sharedKeys: typeof server.sharedKeys = (keys) => keys;
export const queryPairs: typeof server.queryPairs = (url) => url.searchParams;
export const queryDictionary: typeof server.queryDictionary = () => Object.create(null);
export const routeForThisSide: typeof server.routeForThisSide = (config) => config;
export const widgetForThisSide: typeof server.widgetForThisSide = (options) => options;

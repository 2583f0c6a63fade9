import { CARRIER, type Instances, type Scope } from './contract.ts';

const instances: Instances = new Map();
const rendered = new WeakMap<object, object>();

function copy(raw: object): object {
  if (raw instanceof Map) return new Map(raw);
  if (raw instanceof Set) return new Set(raw);
  if (Array.isArray(raw)) return raw.slice();
  return Object.setPrototypeOf({ ...raw }, Object.getPrototypeOf(raw));
}

export const scope: Scope = {
  instances: () => instances,
  adopt(key, state) {
    Object.assign(state, (globalThis as { [CARRIER]?: Record<string, object> })[CARRIER]?.[key]);
  },
  // A root may hydrate at any time, so what the server rendered is kept for the life of the page.
  beforeWrite(raw) {
    if (!rendered.has(raw)) rendered.set(raw, copy(raw));
  },
  asRendered: <T extends object>(raw: T) => rendered.get(raw) as T | undefined,
};

function serverOnly(): never {
  throw new Error('Call runWithState and renderState in the server entry only.');
}

export { serverOnly as renderState, serverOnly as runWithState };

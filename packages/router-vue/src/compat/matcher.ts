import { compatError } from './errors.ts';
import { comparePatterns, compilePattern, type Pattern } from './pattern.ts';
import type {
  PathOptions,
  RouteProps,
  RouteRecordName,
  RouteRecordNormalized,
  RouteRecordRaw,
} from './types.ts';

export interface Entry {
  readonly record: RouteRecordNormalized;
  readonly pattern: Pattern;
  readonly parent: Entry | undefined;
  /** For an alias, or a route below one: the entry that it stands for. */
  readonly original: Entry | undefined;
}

export const originalOf = (record?: RouteRecordNormalized): RouteRecordNormalized | undefined =>
  record?.aliasOf ?? record;

export const chainOf = (entry?: Entry): Entry[] => (entry ? [...chainOf(entry.parent), entry] : []);

function normalize(raw: RouteRecordRaw, path: string): RouteRecordNormalized {
  const { name, redirect, beforeEnter, meta = {}, children = [], component, props = false } = raw;
  const named = raw.components && { ...raw.components };
  const components = named ?? (component ? { default: component } : undefined);
  const propsOf = (view: string): RouteProps | undefined =>
    named && typeof props === 'object' ? (props as Record<string, RouteProps>)[view] : props;
  return {
    path,
    name,
    redirect,
    beforeEnter,
    meta,
    children,
    components,
    props: Object.fromEntries(Object.keys(components ?? {}).map((view) => [view, propsOf(view)])),
    instances: {},
    aliasOf: undefined,
  };
}

function join(parent: Entry | undefined, path: string): string {
  if (!parent || path[0] === '/') return path;
  return path ? `${parent.record.path.replace(/\/$/, '')}/${path}` : parent.record.path;
}

function check(raw: RouteRecordRaw, parent: Entry | undefined): void {
  if (typeof raw?.path !== 'string') {
    throw compatError(`Bad route under "${parent?.record.path ?? '/'}": path must be a string`);
  }
  if (raw.name && chainOf(parent).some(({ record }) => record.name === raw.name)) {
    throw compatError(`Bad route "${raw.path}": a route above it has the same name`);
  }
}

/** A route table, most specific path first. */
export class Matcher {
  readonly #options: PathOptions;
  #ranked: Entry[] = [];
  readonly #names = new Map<RouteRecordName, Entry>();

  constructor(options: PathOptions) {
    this.#options = options;
  }

  get records(): RouteRecordNormalized[] {
    return this.#ranked.map((entry) => entry.record);
  }

  named(name: RouteRecordName): Entry | undefined {
    return this.#names.get(name);
  }

  match(path: string): Entry | undefined {
    return this.#ranked.find((entry) => entry.pattern.regexp.test(path));
  }

  /** Adds a route with its children and aliases. It replaces one of the same name. */
  add(raw: RouteRecordRaw, parent?: Entry): Entry {
    const childrenOf = new Map<Entry, Entry[]>();

    const place = (route: RouteRecordRaw, above?: Entry, standsFor?: Entry): Entry => {
      check(route, above);
      let original = standsFor;
      for (const own of [route.path, route.alias ?? []].flat()) {
        const path = join(above, own);
        const entry: Entry = {
          // An alias shares the original's components and instances.
          record: original
            ? { ...original.record, path, aliasOf: original.record }
            : normalize(route, path),
          pattern: compilePattern(path, { ...this.#options, ...route }),
          parent: above,
          original,
        };
        if (!original && route.name) {
          this.remove(this.named(route.name));
          this.#names.set(route.name, entry);
        }
        const twins = original && childrenOf.get(original);
        const children = route.children?.map((child, index) => place(child, entry, twins?.[index]));
        childrenOf.set(entry, children ?? []);
        this.#insert(entry);
        original ??= entry;
      }
      return original as Entry;
    };
    return place(raw, parent);
  }

  #insert(entry: Entry): void {
    const { name, redirect, components } = entry.record;
    // Such a route only groups its children.
    if (!name && !redirect && !Object.keys(components ?? {}).length) return;
    const ranked = this.#ranked;
    let low = 0;
    for (let high = ranked.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (comparePatterns(entry.pattern, (ranked[middle] as Entry).pattern) < 0) high = middle;
      else low = middle + 1;
    }
    // A child with an empty path goes before its parent, even if it is added later.
    for (const above of chainOf(entry.parent)) {
      const at = comparePatterns(entry.pattern, above.pattern) ? -1 : ranked.indexOf(above);
      if (at >= 0) low = Math.min(low, at);
    }
    ranked.splice(low, 0, entry);
  }

  remove(target: Entry | undefined): void {
    if (!target) return;
    const goes = (entry: Entry): boolean =>
      chainOf(entry).some((link) => (link.original ?? link) === target);
    this.#ranked = this.#ranked.filter((entry) => !goes(entry));
    for (const [name, entry] of this.#names) if (goes(entry)) this.#names.delete(name);
  }

  clear(): void {
    this.#ranked = [];
    this.#names.clear();
  }

  /** A table with records of its own. Nothing is compiled again. */
  clone(): Matcher {
    const copies = new Map<Entry, Entry>();
    const copy = (entry: Entry): Entry => {
      const known = copies.get(entry);
      if (known) return known;
      const { record, pattern } = entry;
      const original = entry.original && copy(entry.original);
      const components = record.components && { ...record.components };
      const made: Entry = {
        record: original
          ? { ...original.record, path: record.path, aliasOf: original.record }
          : { ...record, components, meta: { ...record.meta }, instances: {} },
        pattern,
        parent: entry.parent && copy(entry.parent),
        original,
      };
      copies.set(entry, made);
      return made;
    };
    const clone = new Matcher(this.#options);
    clone.#ranked = this.#ranked.map(copy);
    for (const [name, entry] of this.#names) clone.#names.set(name, copy(entry));
    return clone;
  }
}

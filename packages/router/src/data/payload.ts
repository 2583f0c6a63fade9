import type { Failure } from './page.ts';

/** JSON in which an array that begins with `''` stands for a value of the kind that it names next. */
export type Encoded = unknown;

/** What the server puts in the page. */
export interface Payload {
  /** The path and query that were rendered. */
  url: string;
  /** By position in `route.matched`. */
  data: Record<number, Encoded>;
  /** Promises that had settled by then. */
  settled?: Message[];
  failure?: Failure;
  carried?: Carried[];
  /** The position of the route with `ssr: false` at which the server stopped. */
  stop?: number;
}

/** A value that an app sent to itself. `name` is the id of its view, a space, and the key. */
export type Carried = [name: string, value: Encoded];

/** What follows in a streamed response. */
export interface Message {
  /** A promise has settled: with `value`, or without one if it failed. */
  promise?: string;
  value?: Encoded;
  failure?: Failure;
  carried?: Carried[];
}

const CLASSES: Record<string, unknown> = { Date, Map, Set, RegExp, URL };

/** The value that the server encoded. `promiseFor` gives the promise of an id. */
export function revive(node: Encoded, promiseFor: (id: string) => unknown): unknown {
  if (!node || typeof node !== 'object') return node;
  const child = (value: Encoded): unknown => revive(value, promiseFor);
  if (!Array.isArray(node)) {
    return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, child(value)]));
  }
  const all = node.map(child);
  if (all[0] !== '') return all;
  const [, kind, ...items] = all as ['', string, ...unknown[]];
  const first = items[0] as string;
  if (kind === 'Array') return items;
  if (kind === 'Promise') return promiseFor(first);
  if (kind === 'Number') return Number(first);
  if (kind === 'BigInt') return BigInt(first);
  const Class = CLASSES[kind] as (new (...args: unknown[]) => unknown) | undefined;
  return Class && new Class(...items);
}

/** The global through which state travels in the page. */
export const CARRIER = '__ESMX_STATE__';

/** Instances by the key of their class. */
export type Instances = Map<string, object>;

/** What differs between a server, which has many visitors, and a page, which has one. */
export interface Scope {
  instances(): Instances;
  /** Finishes a new instance, before anyone else sees it. */
  adopt(key: string, state: object): void;
  /** Called before each change to an object that is part of some state. */
  beforeWrite(raw: object): void;
  /** The object as the server rendered it, if it has changed since. */
  asRendered<T extends object>(raw: T): T | undefined;
}

/** The part of a render context that `renderState` uses. */
export interface StateWriter {
  state(name: string, data: Record<string, unknown>): string;
}

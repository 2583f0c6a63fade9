import type { StateObserver } from './tracking.ts';

/** One family of proxies over state: the instances themselves, or an observer's view of them. */
export interface Lens {
  observer?: StateObserver;
  /** This family's proxy of a value, or the value itself if it cannot have one. */
  wrap<T>(value: T): T;
}

/** Vue leaves alone what has this flag. Vue 2 would otherwise rewrite state that is put in a ref. */
export const VUE_SKIP = '__v_skip';

export { renderState, runWithState } from '#scope';
export { getState } from './instances.ts';
export { batch, onStateChange } from './reactive/changes.ts';
export { observeState } from './reactive/proxy.ts';
export type { StateObserver } from './reactive/tracking.ts';
export { State, type StateClass } from './state.ts';

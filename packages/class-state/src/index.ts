export { batch } from '@preact/signals-core';
export { renderState, runWithState } from '#scope';
export { getState } from './instances.ts';
export { observeState } from './reactive/proxy.ts';
export { onStateChange, type StateObserver } from './reactive/tracking.ts';
export { State, type StateClass } from './state.ts';

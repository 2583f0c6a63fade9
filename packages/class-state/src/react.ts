import {
  getState,
  observeState,
  onStateChange,
  type State,
  type StateClass,
} from '@esmx/class-state';
import { useInsertionEffect, useMemo, useSyncExternalStore } from 'react';

interface Store<T> {
  current(): T;
  rendered(): T;
  commit(): void;
}

/**
 * React compares snapshots by identity, so a view is kept until something read through it changes.
 * Everything in the next view is new too, which lets `memo` and `useMemo` see the change.
 */
function createStore<T extends State>(state: T): Store<T> {
  let hydrating = false;
  let reads: Set<() => boolean>;
  const open = (): T => {
    const own = new Set<() => boolean>();
    reads = own;
    return observeState(state, {
      read: (changed) => own.add(changed),
      hydrating: () => hydrating,
    });
  };
  let view = open();

  return {
    current() {
      if ([...reads].some((changed) => changed())) view = open();
      return view;
    },
    rendered() {
      if (typeof document === 'undefined') return state;
      hydrating = true;
      return view;
    },
    commit() {
      hydrating = false;
    },
  };
}

/** The instance of a state class. The component renders again when something it read changes. */
export function useClassState<T extends State>(Class: StateClass<T>): T {
  const state = getState(Class);
  const store = useMemo(() => createStore(state), [state]);
  // The earliest effect there is: all others must act on the present, not on what was hydrated.
  useInsertionEffect(() => store.commit(), [store]);
  return useSyncExternalStore(onStateChange, store.current, store.rendered);
}

import { scope } from '#scope';
import { toRaw } from './reactive/identity.ts';
import { construct } from './reactive/tracking.ts';
import { State, type StateClass } from './state.ts';

/** The one instance of a class: the request's on the server, the page's in the browser. */
export function getState<T extends State>(Class: StateClass<T>): T {
  const key = Class?.key;
  if (!(Class?.prototype instanceof State) || !key || typeof key !== 'string') {
    throw new TypeError(
      `${Class?.name} must extend State and have a static key = 'a-unique-name'.`,
    );
  }
  const instances = scope.instances();
  const existing = instances.get(key);
  if (existing) {
    if (toRaw(existing).constructor === Class) return existing as T;
    throw new Error(
      `Two state classes have the key "${key}". Give each its own, or import the class from one module. After editing it, reload.`,
    );
  }
  return construct(() => {
    const state = new Class();
    scope.adopt(key, state);
    instances.set(key, state);
    return state;
  });
}

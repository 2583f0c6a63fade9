import { AsyncLocalStorage } from 'node:async_hooks';
import { CARRIER, type Instances, type Scope, type StateWriter } from './contract.ts';
import { snapshot } from './snapshot.ts';

interface RequestState {
  instances: Instances;
  /** Set by `renderState`: the objects that the browser has been told of, and their classes' keys. */
  sent?: WeakMap<object, string>;
}

const storage = new AsyncLocalStorage<RequestState>();

function currentRequest(): RequestState {
  const request = storage.getStore();
  if (request) return request;
  throw new Error(
    'State was used outside a request. On the server each request has its own instances: wrap the ' +
      'server entry in runWithState(() => …), and call getState() in a loader, a guard or a ' +
      'component, not at the top of a module.',
  );
}

function seal(key: string, state: object, sent: WeakMap<object, string>): object {
  return snapshot(key, state, (raw) => sent.set(raw, key));
}

export const scope: Scope = {
  instances: () => currentRequest().instances,
  adopt(key, state) {
    // The browser will make this one from the same defaults, so it has to keep them.
    const { sent } = currentRequest();
    if (sent) seal(key, state, sent);
  },
  beforeWrite(raw) {
    const key = storage.getStore()?.sent?.get(raw);
    if (key === undefined) return;
    throw new Error(
      `The state "${key}" was changed after renderState() had written it to the page, so the ` +
        'browser would never see the change. Change it in a guard or in a loader that the shell ' +
        'waits for, or return the value as loader data.',
    );
  },
  asRendered: () => undefined,
};

/** Runs `render`, and all async work that it starts, with state instances of its own. Server only. */
export function runWithState<T>(render: () => T): T {
  return storage.run({ instances: new Map() }, render);
}

/**
 * Returns the script tag that carries this request's state to the browser; it goes before the entry
 * script. From then on the request's state is read-only. Server only.
 */
export function renderState(rc: StateWriter): string {
  const request = currentRequest();
  request.sent ??= new WeakMap();
  const { instances, sent } = request;
  const states = [...instances].map(([key, state]) => [key, seal(key, state, sent)]);
  return rc.state(CARRIER, Object.fromEntries(states));
}

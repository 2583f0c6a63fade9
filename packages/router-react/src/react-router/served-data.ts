// What a data router's loaders gave on the server, on its way to the same router in the browser.
import type { HydrationState, StaticHandlerContext } from 'react-router';

export const CARRY_KEY = 'react-router';

/** A thrown value. An `Error` keeps its message and loses its stack, as in React Router's own pages. */
type Thrown = { message: string } | { value: unknown };
/** What became of a promise that a loader left for `<Await>`. */
type Outcome = { value: unknown } | { thrown: Thrown };

export interface ServedData {
  loaderData: Record<string, unknown>;
  actionData: StaticHandlerContext['actionData'];
  errors: [id: string, thrown: Thrown][];
  promises: [id: string, key: string, outcome: Outcome][];
}

function packThrown(thrown: unknown): Thrown {
  if (thrown instanceof Error) return { message: thrown.message };
  // `isRouteErrorResponse` goes by these fields.
  const { status, statusText, internal, data } = (thrown ?? {}) as Record<string, unknown>;
  return { value: typeof internal === 'boolean' ? { status, statusText, internal, data } : thrown };
}

function unpackThrown(thrown: Thrown): unknown {
  return 'value' in thrown ? thrown.value : Object.assign(new Error(thrown.message), { stack: '' });
}

/** The error as the browser will have it, so that both render the same. */
export const asSent = (thrown: unknown): unknown => unpackThrown(packThrown(thrown));

export async function pack(context: StaticHandlerContext): Promise<ServedData> {
  const loaderData: ServedData['loaderData'] = { ...context.loaderData };
  const promises: ServedData['promises'] = [];
  for (const [id, data] of Object.entries(context.loaderData)) {
    if (data?.constructor !== Object) continue;
    for (const [key, item] of Object.entries(data)) {
      if (!(item instanceof Promise)) continue;
      loaderData[id] = { ...(loaderData[id] as object), [key]: undefined };
      const outcome = item.then(
        (value): Outcome => ({ value }),
        (error): Outcome => ({ thrown: packThrown(error) }),
      );
      promises.push([id, key, await outcome]);
    }
  }
  const errors: ServedData['errors'] = Object.entries(context.errors ?? {}).map(([id, thrown]) => [
    id,
    packThrown(thrown),
  ]);
  return { loaderData, actionData: context.actionData, errors, promises };
}

/** With the marks by which `<Await>` knows a promise that has settled, so that it hydrates at once. */
function settled(outcome: Outcome): Promise<unknown> {
  if ('value' in outcome) {
    return Object.assign(Promise.resolve(outcome.value), { _tracked: true, _data: outcome.value });
  }
  const error = unpackThrown(outcome.thrown);
  const promise = Promise.reject(error);
  promise.catch(() => {});
  return Object.assign(promise, { _tracked: true, _error: error });
}

export function unpack({ loaderData, actionData, errors, promises }: ServedData): HydrationState {
  const loaded = { ...loaderData };
  for (const [id, key, outcome] of promises) {
    loaded[id] = { ...(loaded[id] as object), [key]: settled(outcome) };
  }
  const thrown = errors.map(([id, each]) => [id, unpackThrown(each)]);
  return { loaderData: loaded, actionData, errors: thrown[0] ? Object.fromEntries(thrown) : null };
}

import { createElement, type ReactElement, type ReactNode, useSyncExternalStore } from 'react';
import { useView } from './context.ts';

export interface AwaitProps<Value> {
  /** A promise that a loader left unawaited. */
  value: Value;
  fallback?: ReactNode;
  /** Shown if the promise rejects or the server gives up on it. */
  error?: ReactNode;
  children: (value: Awaited<Value>) => ReactNode;
}

/** A section that follows the rest of the page, in the same response. */
export function Await<Value>({
  value,
  fallback,
  error = 'Something went wrong.',
  children,
}: AwaitProps<Value>): ReactElement {
  const deferred = useView().defer(value);
  const status = useSyncExternalStore(
    (listener) => {
      deferred.settled.then(listener);
      return () => {};
    },
    () => deferred.status,
    () => deferred.serverStatus,
  );
  return createElement(
    'div',
    { 'data-esmx-await': deferred.id + status },
    status === 'fulfilled'
      ? children(deferred.value as Awaited<Value>)
      : status === 'pending'
        ? fallback
        : error,
  );
}

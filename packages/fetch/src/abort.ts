import type { Call } from './contract.ts';
import { callError, type FetchError } from './error.ts';

function abortError(call: Call, signal: AbortSignal): FetchError {
  return callError(call, 'ABORTED', 'was aborted.', { cause: signal.reason });
}

/** Settles as `work` does, or rejects with the signal's reason as soon as there is one. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Runs `work` with a controller that the caller's signal aborts, with an `ABORTED` error. */
export async function abortable<T>(
  call: Call,
  signal: AbortSignal | undefined,
  work: (controller: AbortController) => Promise<T>,
): Promise<T> {
  if (signal?.aborted) throw abortError(call, signal);
  const controller = new AbortController();
  const abort = (): void => controller.abort(signal && abortError(call, signal));
  signal?.addEventListener('abort', abort);
  try {
    return await work(controller);
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

export async function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const elapsed = new Promise((resolve) => {
    timer = setTimeout(resolve, milliseconds);
  });
  await unlessAborted(elapsed, signal).finally(() => clearTimeout(timer));
}

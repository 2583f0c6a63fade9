import { sleep } from './abort.ts';
import type { Call, Reply } from './contract.ts';
import { isFetchError } from './error.ts';

const IDEMPOTENT = ['GET', 'HEAD', 'OPTIONS', 'PUT', 'DELETE'];
const PASSING_STATUSES = [408, 429, 500, 502, 503, 504];

/** Milliseconds that the server asks for, in seconds or as a date; 0 if it does not. */
function retryAfter(headers: Headers): number {
  const value = headers.get('retry-after') ?? '';
  if (/^\d+$/.test(value)) return Number(value) * 1000;
  // Against the server's own clock, where it is told.
  const sent = Date.parse(headers.get('date') ?? '');
  return Date.parse(value) - (Number.isNaN(sent) ? Date.now() : sent) || 0;
}

/** Tries an idempotent call until it is answered for good, or no try fits before `deadline`. */
export async function withRetries<T extends Reply<unknown>>(
  call: Call,
  signal: AbortSignal,
  deadline: number,
  attempt: () => Promise<T>,
): Promise<T> {
  const { limit, delay, maxDelay } = call.retry;
  const retries = IDEMPOTENT.includes(call.method) ? limit : 0;
  for (let done = 0; ; done++) {
    let wait = Math.min(maxDelay, delay * 2 ** done) * (0.5 + Math.random() / 2);
    const isLast = (): boolean =>
      done + 1 > retries || wait > maxDelay || performance.now() + wait >= deadline;
    try {
      const reply = await attempt();
      wait = Math.max(wait, retryAfter(reply.headers));
      if (!PASSING_STATUSES.includes(reply.status) || isLast()) return reply;
    } catch (error) {
      // Only a download gets here with a timeout: any other call's time is up for good.
      const passing = isFetchError(error, 'NETWORK') || isFetchError(error, 'TIMEOUT');
      if (!passing || signal.aborted || isLast()) throw error;
    }
    await sleep(wait, signal);
  }
}

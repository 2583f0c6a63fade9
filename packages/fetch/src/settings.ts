import { invalid } from './error.ts';
import type { FetchOptions, RetryOptions } from './types.ts';

const LONGEST_TIMER = 2 ** 31 - 1;

export function checkNumber(name: string, value: number, min: number, max = Infinity): number {
  if (typeof value === 'number' && value >= min && value <= max) return value;
  const range = max === Infinity ? `of ${min} or more` : `from ${min} to ${max}`;
  throw invalid(`The option ${name} must be a number ${range}, not ${String(value)}.`);
}

/** The limits of a call: its own options, then the client's, then the defaults. */
export function limitsOf(
  client: FetchOptions,
  call: Pick<FetchOptions, 'timeout' | 'retry'> = {},
): { timeout: number; retry: Required<RetryOptions>; maxResponseSize: number } {
  const [shared, own] = [client.retry, call.retry].map((retry) =>
    typeof retry === 'object' ? retry : { limit: retry },
  );
  const retryOption = (name: keyof RetryOptions, fallback: number, max: number): number =>
    checkNumber(`retry.${name}`, own?.[name] ?? shared?.[name] ?? fallback, 0, max);
  return {
    timeout: checkNumber('timeout', call.timeout ?? client.timeout ?? 10_000, 1, LONGEST_TIMER),
    retry: {
      limit: retryOption('limit', 2, 100),
      delay: retryOption('delay', 200, LONGEST_TIMER),
      maxDelay: retryOption('maxDelay', 5000, LONGEST_TIMER),
    },
    maxResponseSize: checkNumber('maxResponseSize', client.maxResponseSize ?? 64 * 2 ** 20, 0),
  };
}

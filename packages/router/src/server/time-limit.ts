import { channel } from 'node:diagnostics_channel';
import type { Router } from '../router.ts';

/** Whoever serves the request, as Esmx's core does, calls `adopt` with the time that it has. */
const deadlines = channel('esmx:deadline');

export const DEFAULT_TIMEOUT = 10_000;

/** The time that a request has for all of its page: guards, imports, loaders and rendering. */
export interface TimeLimit {
  /** In milliseconds. */
  readonly timeout: number;
  /** On the clock of `performance.now()`. */
  readonly endsAt: number;
  /** Does nothing if the limit is later already. */
  postpone(endsAt: number): void;
}

function ownLimit(): TimeLimit {
  const limit = {
    timeout: DEFAULT_TIMEOUT,
    endsAt: performance.now() + DEFAULT_TIMEOUT,
    postpone(endsAt: number): void {
      limit.endsAt = Math.max(limit.endsAt, endsAt);
    },
  };
  return limit;
}

/** The server's limit, or else one that begins now. A router that answers nobody has none. */
export function findTimeLimit({ res }: Router): TimeLimit | undefined {
  let found: TimeLimit | undefined;
  const adopt = (limit: TimeLimit): void => {
    found = limit;
  };
  deadlines.publish({ adopt });
  return found ?? (res ? ownLimit() : undefined);
}

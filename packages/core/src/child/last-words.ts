import { writeSync } from 'node:fs';

/** The descriptor of a pipe to the parent, which any thread can write to, even during an exit. */
export const LAST_WORDS = 4;

/** What a child was doing when it exited, stopped answering or outgrew its memory. */
export interface LastWords {
  event: 'exit' | 'stall' | 'memory';
  /** The request whose code was running. */
  request?: string;
  /** The request that came in last, for when the running one cannot be told. */
  latest?: string;
  /** With source paths, for the log. */
  stack?: string;
  /** The URLs of the built files on that stack, innermost first. */
  files?: string[];
}

/** What a child's main thread shares with its watchdog. */
export interface Watch {
  /** The main thread adds to this for as long as its event loop turns. */
  pulse: Int32Array;
  /** The latest request, as text that ends at a zero. */
  latest: Uint8Array;
  parent: number;
  /** After this many milliseconds without a pulse, the parent is told where the child is. */
  stall: number;
  /** In bytes. A child that takes more is ended. */
  memory?: number;
}

/** The key of the global function that the watchdog has a stalled main thread run. */
export const ON_STALL = 'esmx.stall';

export const PULSE = 100;

export function say(words: LastWords): void {
  try {
    writeSync(LAST_WORDS, `${JSON.stringify(words)}\n`);
  } catch {
    // The parent has gone.
  }
}

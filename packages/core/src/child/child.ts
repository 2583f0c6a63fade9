import type { ChildProcess } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Readable } from 'node:stream';
import { LAST_WORDS, type LastWords } from './last-words.ts';
import { Line, type Verbs } from './line.ts';

/** How long the pipes of a child that has exited may stay open, as its own children can hold them. */
const LINGER = 1000;

export interface Ending extends Partial<LastWords> {
  code: number | null;
  /** `code 3`, or a signal's name. */
  how: string;
}

/** A process that calls `watchSelf`, as its parent sees it. */
export class Child<Theirs extends Verbs<Theirs>> {
  readonly line: Line<Theirs>;
  readonly ended: Promise<Ending>;
  readonly #process: ChildProcess;
  #words: LastWords | undefined;

  /** `process` has an IPC channel, and a pipe at `LAST_WORDS`. */
  constructor(process: ChildProcess, own: object = {}) {
    this.#process = process;
    this.line = new Line(process, own);
    const input = process.stdio?.[LAST_WORDS] as Readable | undefined;
    if (input) createInterface({ input }).on('line', (line) => this.#hear(line));
    input?.on('error', () => {});
    this.ended = new Promise<Ending>((resolve) => {
      const end = (code: number | null, signal: string | null): void =>
        resolve({ ...this.#words, code, how: signal ?? `code ${code}` });
      process.once('close', end);
      process.once('exit', (code, signal) => setTimeout(end, LINGER, code, signal).unref());
      process.on('error', (error) => process.pid === undefined && end(null, error.message));
    }).finally(() => this.line.close());
  }

  kill(signal: NodeJS.Signals = 'SIGKILL'): void {
    this.#process.kill(signal);
  }

  /** It has answered since, so where it stalled says nothing of how it will end. */
  forgetStall(): void {
    if (this.#words?.event === 'stall') this.#words = undefined;
  }

  #hear(line: string): void {
    try {
      this.#words = JSON.parse(line) as LastWords;
    } catch {
      // It was killed in mid-sentence.
    }
  }
}

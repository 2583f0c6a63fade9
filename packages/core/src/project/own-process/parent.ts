import { type ChildProcess, fork } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import type { Diagnostic } from '@esmx/import';
import { diagnose } from '../../report/diagnostics.ts';
import { type Call, failure, type Outcome, QUESTIONS, settle, Wire } from './wire.ts';

const PROGRAM = new URL('../../module-process.js', import.meta.url);

/** Milliseconds in which a process that is told to end may do so by itself. */
const GRACE = 2000;

export interface Launch {
  root: string;
  env: NodeJS.ProcessEnv;
  /** Where what it prints goes. */
  output: 'stdout' | 'stderr';
}

/** The process of one module. Calls to it are asynchronous; it waits for the answers to its own. */
export class ModuleProcess {
  readonly #child: ChildProcess;
  readonly #wire = new Wire((call) => this.#call(call));
  readonly #waiting = new Map<number, (outcome: Outcome) => void>();
  readonly #ended: Promise<Diagnostic>;
  #calls = 0;
  #isClosing = false;

  constructor({ root, env, output }: Launch) {
    const child = fork(PROGRAM, [String(process.pid)], {
      cwd: root,
      env,
      // The others may name a port to debug on, a script, or files from another folder.
      execArgv: process.execArgv.filter((flag) => /^--(max-[\w-]+|stack-size)=/.test(flag)),
      stdio: ['ignore', output === 'stdout' ? 1 : 2, 2, 'ipc', 'pipe'],
    });
    this.#child = child;
    this.#ended = new Promise<string>((resolve) => {
      child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
      // Any later error is that of a message to a process that has died, as its exit will say.
      child.on('error', ({ message }) => child.pid === undefined && resolve(message));
    }).then((how) => diagnose.processEnded(root, how));
    child.on('message', (received) => {
      // The module's own code may use the channel too.
      const [id, line] = (received as { esmx?: [number, string] } | null)?.esmx ?? [];
      if (id !== undefined && line) this.#waiting.get(id)?.(this.#wire.decode<Outcome>(line));
    });
    const questions = child.stdio[QUESTIONS] as Duplex;
    questions.on('error', () => {});
    createInterface(questions)
      .on('error', () => {})
      .on('line', (line) => questions.write(`${this.#answer(line)}\n`));
  }

  /** Calls the function that the process starts with. */
  open<T>(...args: unknown[]): Promise<T> {
    return this.#call({ handle: 0, args }) as Promise<T>;
  }

  /** Calls `listener` if the process ends before it is told to. */
  onDeath(listener: (problem: Diagnostic) => void): void {
    void this.#ended.then((problem) => this.#isClosing || listener(problem));
  }

  async close(): Promise<void> {
    this.#isClosing = true;
    if (this.#child.connected) this.#child.disconnect();
    const timer = setTimeout(() => this.#child.kill('SIGKILL'), GRACE);
    await this.#ended;
    clearTimeout(timer);
  }

  async #call(call: Call): Promise<unknown> {
    const id = this.#calls++;
    const answered = new Promise<Outcome>((resolve) => this.#waiting.set(id, resolve));
    if (this.#child.connected) this.#child.send([id, this.#wire.encode(call)]);
    const died = this.#ended.then((problem) => ({ problems: [problem] }));
    return settle(await Promise.race([answered, died]).finally(() => this.#waiting.delete(id)));
  }

  #answer(line: string): string {
    try {
      return this.#wire.encode({ value: this.#wire.run(line) });
    } catch (error) {
      return this.#wire.encode(failure(error));
    }
  }
}

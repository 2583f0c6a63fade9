import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { EsmxError } from '@esmx/import';
import { Child, type Ending } from '../../child/child.ts';
import type { Failure, Lineup, Step } from '../../site/lineup.ts';
import { diagnose } from './diagnostics.ts';

const MAIN = fileURLToPath(new URL('../../cli/trial/main.js', import.meta.url));
const MB = 1024 * 1024;
/** For Node, core and the hub's options to load, which is not the candidate's doing. */
const OPEN_TIMEOUT = 60_000;
/** A page that hangs says so itself at its timeout. Only one that spins has to be ended. */
const GRACE = 1000;

/** How a trial's process gets its hub. */
export interface TrialSetup {
  root: string;
  /** The plain part of options that a program gave inline. Without it, the built ones are loaded. */
  options?: object;
  /** Milliseconds for each step. */
  timeout: number;
  /** Megabytes. */
  memory: number;
  /** Only then is the hub's own server started, as it may do more than listen. */
  hasPages?: boolean;
}

/** The functions of cli/trial/main.ts. */
export interface TrialVerbs {
  /** Gives `true`, or why it cannot. */
  open(setup: TrialSetup, lineup: Lineup): Promise<true | string>;
  take(step: Step): Promise<Failure | 'passed'>;
}

/** Node's flags, less those that name another program or take a port. */
function inheritedFlags(): string[] {
  const takesValue = /^(-[ep]|-pe|--eval|--print|--input-type|--inspect-port|--watch-path)$/;
  const isDropped = /^(-[ep]$|-pe$|--(eval|print|input-type|inspect|watch|test))/;
  return process.execArgv.filter(
    (flag, at, all) => !isDropped.test(flag) && !takesValue.test(all[at - 1] ?? ''),
  );
}

/** A site in a process of its own, which is started for the first step, and again if one ends it. */
export class TrialProcess {
  readonly #setup: TrialSetup;
  #lineup: Lineup;
  #child: Child<TrialVerbs> | undefined;
  #errorOutput = '';
  #isClosed = false;

  constructor(setup: TrialSetup, lineup: Lineup) {
    this.#setup = setup;
    this.#lineup = lineup;
  }

  async take(step: Step): Promise<Failure | undefined> {
    const child = this.#child ?? (await this.#open());
    const limit = this.#setup.timeout + (step.kind === 'page' ? GRACE : 0);
    const { answer, ...fault } = await this.#within(limit, child, child.line.ask('take', step));
    if (answer) return answer === 'passed' ? undefined : answer;
    const failure: Failure = { ...step, severity: 'fatal', ...fault };
    this.#lineup = { ...this.#lineup, flaws: [...this.#lineup.flaws, failure] };
    return failure;
  }

  close(): void {
    this.#isClosed = true;
    this.#child?.kill();
  }

  async #open(): Promise<Child<TrialVerbs>> {
    if (this.#isClosed) throw new EsmxError(diagnose.noTrial('the hub is stopping.'));
    const spawned = fork(MAIN, {
      execArgv: inheritedFlags(),
      // Its errors are read from its console, and its pages are no visitor's.
      env: { ...process.env, ESMX_TRIAL: '1', ESMX_LOG: 'text', OTEL_SDK_DISABLED: 'true' },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc', 'pipe'],
    });
    this.#errorOutput = '';
    spawned.stderr?.setEncoding('utf8').on('data', (text: string) => {
      this.#errorOutput = (this.#errorOutput + text).slice(-1000);
    });
    const child = new Child<TrialVerbs>(spawned);
    this.#child = child;
    const opening = child.line.ask('open', this.#setup, this.#lineup);
    const { answer, problem } = await this.#within(OPEN_TIMEOUT, child, opening);
    if (answer === true) return child;
    throw new EsmxError(diagnose.noTrial(answer ?? problem));
  }

  /** The answer, or else how the process ended. */
  async #within<T>(
    limit: number,
    child: Child<TrialVerbs>,
    asking: Promise<T | undefined>,
  ): Promise<{ answer?: T; problem: string; isLate?: boolean }> {
    let isLate = false;
    const timer = setTimeout(() => {
      isLate = true;
      child.kill();
    }, limit);
    const answer = await asking;
    clearTimeout(timer);
    if (answer !== undefined && !isLate) return { answer, problem: '' };
    this.#child = undefined;
    const ending = await child.ended;
    const lines = [this.#accountOf(ending, isLate), ending.stack, this.#errorOutput.trimEnd()];
    return { problem: lines.filter(Boolean).join('\n'), isLate };
  }

  #accountOf({ event, how }: Ending, isLate: boolean): string {
    const { timeout, memory } = this.#setup;
    if (event === 'memory') return `it took more than ${memory} MB of memory (trial.memory).`;
    if (isLate) return `it did not finish within ${timeout} ms (trial.timeout).`;
    return `it ended the process (${how}).`;
  }
}

/** In a container, the kernel would end the whole hub before a larger limit was reached. */
export function defaultMemory(): number {
  return Math.floor(Math.min(1024, (process.constrainedMemory() || Infinity) / MB / 2));
}

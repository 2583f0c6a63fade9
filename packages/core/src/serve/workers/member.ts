import type { Worker } from 'node:cluster';
import { Child, type Ending } from '../../child/child.ts';
import type { Line } from '../../child/line.ts';
import type { Failure, Loss } from '../../site/lineup.ts';
import type { PrimaryVerbs, WorkerVerbs } from './messages.ts';

export const BEAT = 500;
/** This leaves a successor four seconds, for a worker to be replaced within ten. */
export const STUCK_AFTER = 6000;
/** A large site may take long to evaluate, and nobody is waiting on that worker yet. */
const STUCK_WHILE_STARTING = 20_000;

/** When core itself ends a process, it has printed why. */
const CORE = new URL('../../cli/', import.meta.url).href;

/** One worker, as the primary sees it. It is ended when it stops answering. */
export class Member {
  /** Only one that is `serving` is replaced if it ends: a `leaving` one's place is being filled. */
  state: 'starting' | 'serving' | 'leaving' = 'starting';
  /** Whether it has been given a site, so that it must follow every swap. */
  hasSite = false;
  /** Whether it has loaded code that is not live. */
  isWorn = false;
  /** Whether it has said that it stops, so that its exit is no loss. */
  hasLeft = false;
  readonly pid: number | undefined;
  readonly #child: Child<WorkerVerbs>;
  /** Counted in beats, so that a machine which was paused as a whole loses no worker. */
  #silence: number | undefined;
  #cause: 'stuck' | 'ordered' | Failure | undefined;

  constructor(worker: Worker, verbs: Omit<PrimaryVerbs, 'beat'>) {
    const beat: PrimaryVerbs['beat'] = (isDebugged) => {
      // A breakpoint is no fault.
      this.#silence = isDebugged ? undefined : 0;
      this.#child.forgetStall();
    };
    worker.on('error', () => {});
    this.pid = worker.process.pid;
    this.#child = new Child(worker.process, { ...verbs, beat });
    const watch = setInterval(() => this.#missBeat(), BEAT);
    void this.ended.then(() => clearInterval(watch));
  }

  get line(): Line<WorkerVerbs> {
    return this.#child.line;
  }

  get ended(): Promise<Ending> {
    return this.#child.ended;
  }

  signal(signal: NodeJS.Signals): void {
    this.#child.kill(signal);
  }

  kill(cause: 'stuck' | 'ordered' | Failure): void {
    this.#cause ??= cause;
    this.#child.kill();
  }

  /** How it ended, for the log and for whoever looks for the cause. */
  lossOf(ending: Ending): Loss & { stack?: string; request?: string; isExplained: boolean } {
    const { how, files = [], request, latest, stack } = ending;
    const failure = typeof this.#cause === 'object' ? this.#cause : undefined;
    const [problem, ...frames] = failure?.problem.split('\n') ?? [];
    let account = this.#cause === 'stuck' ? 'stopped answering' : `ended (${how})`;
    if (failure) account = `could not load "${failure.name}" (${problem})`;
    else if (request) account += ` in ${JSON.stringify(request)}`;
    else if (latest) account += `, its last request being ${JSON.stringify(latest)}`;
    return {
      account,
      request: request ?? latest,
      stack: failure ? frames.join('\n') : stack,
      isExplained:
        files.find((file) => file.startsWith('file:'))?.startsWith(CORE) === true &&
        how === 'code 1',
      phase: this.#phase(),
      files,
      isInRequest: Boolean(request ?? latest),
      isKilled: how === 'SIGKILL' && this.#cause === undefined,
      failure,
    };
  }

  #phase(): Loss['phase'] {
    if (this.state === 'starting') return 'starting';
    return this.isWorn ? 'worn' : 'serving';
  }

  #missBeat(): void {
    if (this.#silence === undefined) return;
    this.#silence += BEAT;
    const limit = this.state === 'starting' ? STUCK_WHILE_STARTING : STUCK_AFTER;
    if (this.#silence > limit) this.kill('stuck');
  }
}

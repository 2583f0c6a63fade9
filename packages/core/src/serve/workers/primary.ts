import cluster, { type Worker } from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import { log, warn } from '../../report/log.ts';
import { message, type Word, wordOf } from './messages.ts';

const LONGEST_PAUSE = 10_000;
/** Beyond the time that a worker gives its own requests, for one that is stuck. */
const GRACE = 5000;

interface Member {
  /**
   * `worn` asked to be recycled before it listened. Only one that is `serving` is replaced if it
   * ends: the place of one that is `leaving` is being filled already.
   */
  state: 'starting' | 'worn' | 'serving' | 'leaving';
  readonly exitCode: Promise<number>;
}

/** Keeps a number of workers serving. It loads no module and serves no request itself. */
export class Primary {
  readonly #patience: number;
  readonly #members = new Map<Worker, Member>();
  /** One is recycled at a time, so there is never more than one process too many starting. */
  #recycling: Promise<void> = Promise.resolve();
  #isStopping = false;

  /** `patience` is how many milliseconds a worker may need to finish its requests. */
  constructor(patience: number) {
    this.#patience = patience;
  }

  /** Says whether all came up. The first goes alone, so a mistake is reported once. */
  async start(count: number): Promise<boolean> {
    if (!(await this.#fork())) return false;
    const others = await Promise.all(Array.from({ length: count - 1 }, () => this.#fork()));
    if (others.includes(false)) return false;
    log(
      `Workers: ${this.#serving()
        .map(({ process }) => process.pid)
        .join(', ')}`,
    );
    return true;
  }

  reload(except?: Worker): void {
    for (const worker of this.#members.keys()) if (worker !== except) this.#tell(worker, 'reload');
  }

  /** Gives the exit code: 0 if every request was finished. */
  async stop(): Promise<number> {
    this.#isStopping = true;
    const listening = this.#serving();
    const rest = [...this.#members.keys()].filter((worker) => !listening.includes(worker));
    const serving = listening.map((worker) => this.#end(worker, 'stop'));
    for (const worker of rest) worker.process.kill('SIGTERM');
    await Promise.all(rest.map((worker) => this.#end(worker, 'stop')));
    return (await Promise.all(serving)).some((code) => code !== 0) ? 1 : 0;
  }

  #serving(): Worker[] {
    return [...this.#members].flatMap(([worker, { state }]) => (state === 'serving' ? worker : []));
  }

  /** Starts a worker, and says whether it came to listen. */
  #fork(): Promise<boolean> {
    if (this.#isStopping) return Promise.resolve(false);
    const worker = cluster.fork({ ESMX_WORKER: '1' });
    // A message to a worker that has just died fails, and its exit says all there is to say.
    worker.on('error', () => {});
    const exitCode = new Promise<number>((resolve) => {
      worker.once('exit', (code, signal) => {
        this.#members.delete(worker);
        resolve(code ?? 1);
        if (member.state !== 'serving' || this.#isStopping) return;
        warn(`Worker ${worker.process.pid} ended (${signal ?? `code ${code}`}); replacing it.`);
        void this.#replace();
      });
    });
    const member: Member = { state: 'starting', exitCode };
    this.#members.set(worker, member);
    worker.on('message', (received) => {
      if (wordOf(received) === 'reload') this.reload(worker);
      if (wordOf(received) !== 'recycle') return;
      if (member.state === 'starting') member.state = 'worn';
      else this.#recycle(worker);
    });
    return new Promise((resolve) => {
      worker.once('listening', () => {
        if (member.state === 'worn') this.#recycle(worker);
        member.state = 'serving';
        resolve(true);
      });
      void exitCode.then(() => resolve(false));
    });
  }

  async #replace(): Promise<void> {
    for (let pause = 100; !(await this.#fork()); pause = Math.min(pause * 2, LONGEST_PAUSE)) {
      if (this.#isStopping) return;
      warn(`A new worker did not start; trying again in ${pause} ms.`);
      await sleep(pause);
    }
  }

  /** The old worker serves until the new one does. */
  #recycle(worker: Worker): void {
    this.#recycling = this.#recycling.then(async () => {
      const member = this.#members.get(worker);
      if (this.#isStopping || member?.state !== 'serving') return;
      member.state = 'leaving';
      await this.#replace();
      if (this.#isStopping) return;
      log(`Worker ${worker.process.pid} is recycled, to free the releases that it has replaced.`);
      void this.#end(worker, 'retire');
    });
  }

  async #end(worker: Worker, word: Word): Promise<number> {
    this.#tell(worker, word);
    const timer = setTimeout(() => worker.process.kill('SIGKILL'), this.#patience + GRACE);
    const code = (await this.#members.get(worker)?.exitCode) ?? 0;
    clearTimeout(timer);
    return code;
  }

  #tell(worker: Worker, word: Word): void {
    if (worker.isConnected()) worker.send(message(word));
  }
}

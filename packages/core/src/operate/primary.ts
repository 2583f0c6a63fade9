import cluster, { type Worker } from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import { log, warn } from './log.ts';
import { message, type Word, wordOf } from './messages.ts';

const LONGEST_PAUSE = 10_000;
/** Beyond the time that a worker gives its own requests, for one that is stuck. */
const GRACE = 5000;

/** Keeps a number of workers serving. It loads no module and serves no request itself. */
export class Primary {
  readonly #patience: number;
  /** Every worker, with the code that it will end with. */
  readonly #exits = new Map<Worker, Promise<number>>();
  /** Those that listen, and must be replaced if they end. */
  readonly #serving = new Set<Worker>();
  /** Those that asked to be recycled before they listened. */
  readonly #worn = new WeakSet<Worker>();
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
    log(`Workers: ${[...this.#serving].map(({ process }) => process.pid).join(', ')}`);
    return true;
  }

  reload(except?: Worker): void {
    for (const worker of this.#exits.keys()) if (worker !== except) this.#tell(worker, 'reload');
  }

  /** Gives the exit code: 0 if every request was finished. */
  async stop(): Promise<number> {
    this.#isStopping = true;
    const serving = [...this.#serving].map((worker) => this.#end(worker, 'stop'));
    const rest = [...this.#exits].filter(([worker]) => !this.#serving.has(worker));
    for (const [worker] of rest) worker.process.kill('SIGTERM');
    await Promise.all(rest.map(([worker]) => this.#end(worker, 'stop')));
    return (await Promise.all(serving)).some((code) => code !== 0) ? 1 : 0;
  }

  /** Starts a worker, and says whether it came to listen. */
  #fork(): Promise<boolean> {
    if (this.#isStopping) return Promise.resolve(false);
    const worker = cluster.fork({ ESMX_WORKER: '1' });
    // A message to a worker that has just died fails, and its exit says all there is to say.
    worker.on('error', () => {});
    worker.on('message', (received) => {
      if (wordOf(received) === 'reload') this.reload(worker);
      if (wordOf(received) !== 'recycle') return;
      if (this.#serving.has(worker)) this.#recycle(worker);
      else this.#worn.add(worker);
    });
    const exited = new Promise<number>((resolve) => {
      worker.once('exit', (code, signal) => {
        this.#exits.delete(worker);
        resolve(code ?? 1);
        if (!this.#serving.delete(worker) || this.#isStopping) return;
        warn(`Worker ${worker.process.pid} ended (${signal ?? `code ${code}`}); replacing it.`);
        void this.#replace();
      });
    });
    this.#exits.set(worker, exited);
    return new Promise((resolve) => {
      worker.once('listening', () => {
        this.#serving.add(worker);
        if (this.#worn.delete(worker)) this.#recycle(worker);
        resolve(true);
      });
      void exited.then(() => resolve(false));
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
      // From here its place is being filled, so its death would call for nothing more.
      if (this.#isStopping || !this.#serving.delete(worker)) return;
      await this.#replace();
      if (this.#isStopping) return;
      log(`Worker ${worker.process.pid} is recycled, to free the releases that it has replaced.`);
      void this.#end(worker, 'retire');
    });
  }

  async #end(worker: Worker, word: Word): Promise<number> {
    this.#tell(worker, word);
    const timer = setTimeout(() => worker.process.kill('SIGKILL'), this.#patience + GRACE);
    const code = (await this.#exits.get(worker)) ?? 0;
    clearTimeout(timer);
    return code;
  }

  #tell(worker: Worker, word: Word): void {
    if (worker.isConnected()) worker.send(message(word));
  }
}

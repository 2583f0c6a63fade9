import cluster from 'node:cluster';
import { setTimeout as sleep } from 'node:timers/promises';
import { log, warn } from '../../report/log.ts';
import type { Circumstances } from '../../report/origin.ts';
import { telemetry } from '../../report/telemetry.ts';
import type { Guide } from '../../site/guided-source.ts';
import type { Loss } from '../../site/lineup.ts';
import { Agreement } from './agreement.ts';
import { Member } from './member.ts';
import { Ports } from './ports.ts';

const LONGEST_PAUSE = 5000;
/** Beyond the time that a worker gives its own requests, for one that is stuck. */
const GRACE = 5000;
/** Releases often come in a row, and one new worker then does for them all. */
const RECYCLE_AFTER = 10_000;
/** This many workers wait in each queue to be recycled, so that all are done within a minute. */
const QUEUE_LENGTH = 4;
/** Enough for a release to be set aside twice. */
const MOST_FIRST_TRIES = 7;

/** Whoever chooses the site for the workers. */
export interface Chooser extends Pick<Guide, 'reload' | 'findFile'> {
  refreshLocal(): Promise<void>;
  /** Says whether a release is suspected of it. */
  noteLoss(loss: Loss): Promise<boolean>;
}

type Start = 'ready' | 'failed' | 'failed by a release';

function reportLoss(message: string, frames: string | undefined, about: Circumstances): void {
  const stack = frames ? `${message}\n${frames}` : message;
  warn(stack, about);
  telemetry()?.recordError(Object.assign(new Error(message), { name: 'WorkerLost', stack }), about);
}

/** Keeps a number of workers serving. It loads no module and serves no request itself. */
export class Primary {
  readonly #members = new Set<Member>();
  readonly agreement = new Agreement(this.#members, (member) => this.#recycleSoon(member));
  readonly #count: number;
  readonly #patience: number;
  readonly #ports = new Ports();
  /** Each has one process too many at most. */
  readonly #queues: Promise<void>[];
  #chooser!: Chooser;
  #isStopping = false;

  /** `patience` is how many milliseconds a worker may need to finish its requests. */
  constructor(count: number, patience: number) {
    this.#count = count;
    this.#patience = patience;
    this.#queues = Array.from({ length: Math.ceil(count / QUEUE_LENGTH) }, async () => {});
  }

  /** Says whether they came up. The first goes alone, so a mistake is reported once. */
  async start(chooser: Chooser): Promise<boolean> {
    this.#chooser = chooser;
    let first = await this.#fork();
    for (let tries = 1; first === 'failed by a release' && tries < MOST_FIRST_TRIES; tries++) {
      first = await this.#fork();
    }
    if (first !== 'ready') return false;
    const others = await Promise.all(Array.from({ length: this.#count - 1 }, () => this.#fork()));
    if (others.includes('failed')) return false;
    await Promise.all(others.filter((start) => start !== 'ready').map(() => this.#replace()));
    const serving = [...this.#members].filter(({ state }) => state === 'serving');
    log(`Workers: ${serving.map(({ pid }) => pid).join(', ')}`);
    return true;
  }

  /** Gives the exit code: 0 if every request was finished. */
  async stop(): Promise<number> {
    this.#isStopping = true;
    const codes = [...this.#members].map(async (member) => {
      const isServing = member.state === 'serving';
      if (member.state === 'starting') member.signal('SIGTERM');
      return (await this.#end(member, false)) === 0 || !isServing;
    });
    const isClean = (await Promise.all(codes)).every(Boolean);
    this.#ports.close();
    return isClean ? 0 : 1;
  }

  /** Starts a worker, and says whether it came to listen. */
  #fork(): Promise<Start> {
    if (this.#isStopping) return Promise.resolve('failed');
    return new Promise((resolve) => {
      const member: Member = new Member(cluster.fork({ ESMX_WORKER: '1' }), {
        join: async () => {
          await this.#chooser.refreshLocal();
          await this.agreement.admit(member);
        },
        ready: () => {
          if (member.state === 'starting') member.state = 'serving';
          resolve('ready');
        },
        leave: () => {
          member.hasLeft = true;
          this.#fillPlaceOf(member);
        },
        reload: () => this.#chooser.reload(),
        findFile: async (address) => this.#chooser.findFile(address)?.catch(() => undefined),
        openPort: (key, address) => this.#ports.open(member.line, key, address),
        closePort: (key) => {
          const isKept = member.state === 'leaving' && !this.#isStopping;
          this.#ports.release(member.line, key, isKept);
        },
      });
      this.#members.add(member);
      void this.#bury(member).then((isSuspect) => {
        resolve(isSuspect ? 'failed by a release' : 'failed');
      });
    });
  }

  /** Waits for a worker's end, and says whether a release is suspected of it. */
  async #bury(member: Member): Promise<boolean> {
    const ending = await member.ended;
    this.#members.delete(member);
    this.#ports.forget(member.line);
    const { stack, request, isExplained, ...loss } = member.lossOf(ending);
    if (this.#isStopping || (member.hasLeft && ending.event === 'exit')) return false;
    const outcome = member.state === 'serving' ? '; replacing it.' : '.';
    const [method, path] = request?.split(' ') ?? [];
    const origin = this.agreement.originOf(loss.files) ?? { module: loss.failure?.module };
    const message = `Worker ${member.pid} ${loss.account}${outcome}`;
    if (!isExplained) reportLoss(message, stack, { method, path, ...origin });
    this.#fillPlaceOf(member);
    return this.#chooser.noteLoss(loss);
  }

  #fillPlaceOf(member: Member): void {
    if (member.state !== 'serving' || this.#isStopping) return;
    member.state = 'leaving';
    void this.#replace();
  }

  async #replace(): Promise<void> {
    for (let pause = 100; (await this.#fork()) !== 'ready'; ) {
      if (this.#isStopping) return;
      warn(`A new worker did not start; trying again in ${pause} ms.`);
      await sleep(pause);
      pause = Math.min(pause * 2, LONGEST_PAUSE);
    }
  }

  /** Node never unloads a module, so only a new process stops replaced code and frees it. */
  #recycleSoon(member: Member): void {
    if (member.isWorn) return;
    member.isWorn = true;
    setTimeout(() => {
      const queue = this.#queues.shift() as Promise<void>;
      this.#queues.push(queue.then(() => this.#recycle(member)));
    }, RECYCLE_AFTER).unref();
  }

  /** The old worker serves until the new one does. */
  async #recycle(member: Member): Promise<void> {
    if (!this.#members.has(member) || member.state === 'leaving') return;
    if (member.state === 'starting') {
      member.isWorn = false;
      return this.#recycleSoon(member);
    }
    member.state = 'leaving';
    await this.#replace();
    if (this.#isStopping || !this.#members.has(member)) return;
    log(`Worker ${member.pid} is recycled, to end the code that was replaced in it.`);
    void this.#end(member, true);
  }

  async #end(member: Member, isReplaced: boolean): Promise<number | null> {
    void member.line.ask('stop', isReplaced);
    const timer = setTimeout(() => member.kill('ordered'), this.#patience + GRACE);
    const { code } = await member.ended;
    clearTimeout(timer);
    return code;
  }
}

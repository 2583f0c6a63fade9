import { diagnoseRequest } from '../report/request-diagnostics.ts';
import { Account } from './account.ts';
import { Capacity, type Section } from './capacity.ts';
import { Deadline, runningDeadline } from './deadline.ts';
import { Queue } from './queue.ts';
import { Refusal } from './refusal.ts';
import type { RenderContext } from './render-context.ts';

type Work = () => unknown;

interface LimitOptions {
  requestTimeout?: number;
  maxRenders?: number;
}

/** Calls `end` when the stream has ended, failed or lost its reader. */
export function untilEnd(stream: AsyncIterable<string>, end: () => void): AsyncIterable<string> {
  // Not a generator, whose `return` would queue behind a `next` that is still waiting.
  const open = (): AsyncIterator<string> => {
    const pieces = stream[Symbol.asyncIterator]();
    return {
      async next() {
        let piece: IteratorResult<string> | undefined;
        try {
          piece = await pieces.next();
          return piece;
        } finally {
          if (!piece || piece.done) end();
        }
      },
      async return() {
        end();
        return pieces.return?.() ?? { done: true, value: undefined };
      },
    };
  };
  return { [Symbol.asyncIterator]: open };
}

/** For a visitor who left while the page waited. As a 4xx, it is not logged. */
const skip: Work = () =>
  Promise.reject(Object.assign(new Error('The visitor has left.'), { status: 499 }));

/** Bounds the renders of a server, in time and in number. */
export class Limits {
  readonly #timeout: number;
  readonly #capacity: Capacity;
  readonly #queue = new Queue();
  /** The places of requests that have had their wait, until their renders take them over. */
  readonly #reserved = new WeakMap<object, Section>();
  #isServing = false;

  constructor({ requestTimeout = 10_000, maxRenders = 1000 }: LimitOptions = {}) {
    this.#timeout = requestTimeout;
    this.#capacity = new Capacity(maxRenders);
  }

  /** Until a request has come, renders are a script's, which may be as slow and many as it likes. */
  noteRequest(): void {
    this.#isServing = true;
  }

  /**
   * Has a request wait before `answer` makes anything for it. What lives through a wait moves to
   * V8's old generation, and takes along whatever it holds later: with an `rc`, the whole page.
   */
  inTurn(
    { url, req }: { url?: string; req: object },
    stage: string | undefined,
    answer: () => Promise<void>,
  ): Promise<void> {
    if (!this.#queue.isBusy || runningDeadline()) return answer();
    const section = this.#capacity.sectionOf(url, stage);
    // The render is refused, and so counted like any other.
    if (!this.#capacity.hasRoom(section)) return answer();
    this.#capacity.enter(section);
    return this.#queue.wait().then(async () => {
      this.#reserved.set(req, section);
      try {
        await answer();
      } finally {
        if (this.#reserved.delete(req)) this.#capacity.leave(section);
      }
    });
  }

  /** Runs `work`, which fills in `rc`. A page keeps its place until its stream has ended. */
  apply(rc: RenderContext, stage: string | undefined, work: Work): Promise<RenderContext> {
    const { url, req, res } = rc.params ?? {};
    if (!this.#isServing && !res) return Promise.resolve(work()).then(() => rc);
    // A render for a page in progress, as by a call to the hub's own API, is on that page's place.
    if (runningDeadline()) return this.#run(rc, work);
    const reserved = this.#reserved.get(req);
    if (reserved) {
      this.#reserved.delete(req);
      return this.#runAfterWait(rc, work, reserved);
    }
    const section = this.#capacity.sectionOf(url ?? req?.url, stage);
    this.#capacity.enter(section);
    if (this.#queue.isBusy) {
      return this.#queue.wait().then(() => this.#runAfterWait(rc, work, section));
    }
    this.#queue.pass();
    return this.#run(rc, work, section);
  }

  #runAfterWait(rc: RenderContext, work: Work, section: Section): Promise<RenderContext> {
    return this.#run(rc, rc.params?.req?.socket?.destroyed ? skip : work, section);
  }

  #run(rc: RenderContext, work: Work, section?: Section): Promise<RenderContext> {
    return new Promise((resolve, reject) => {
      const end = (): void => {
        if (deadline.clear() && section) this.#capacity.leave(section);
      };
      const fail = (error: unknown): void => {
        end();
        Account.of(rc.importMetaSet)?.fail(error);
        reject(error);
      };
      const deadline = new Deadline(rc.importMetaSet, this.#timeout, () =>
        fail(new Refusal(diagnoseRequest.timedOut(this.#timeout), 504)),
      );
      try {
        Promise.resolve(work()).then(() => {
          if (rc.stream) rc.stream = untilEnd(rc.stream, end);
          else end();
          resolve(rc);
        }, fail);
      } catch (error) {
        fail(error);
      }
    });
  }
}

import { url as debuggerUrl } from 'node:inspector';
import type { Diagnostic } from '@esmx/import';
import { Line } from '../../child/line.ts';
import { watchSelf } from '../../child/watch-self.ts';
import { type Guide, GuidedSource } from '../../site/guided-source.ts';
import type { HeldSite } from '../../site/held-site.ts';
import type { Standing } from '../../site/lineup.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import { BorrowedPorts } from './borrowed-ports.ts';
import { BEAT, STUCK_AFTER } from './member.ts';
import type { PrimaryVerbs, WorkerVerbs } from './messages.ts';

/** A worker's end of the line to the primary, which tells it what to serve. */
export class Supervised implements Guide {
  standing: Standing = { followed: [], problems: [], tries: {} };
  onStop: (isReplaced: boolean) => void = () => process.exit();
  readonly #primary: Line<PrimaryVerbs>;
  #held: HeldSite | undefined;
  /** Changes of the site take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  #markReady: (isReady: true) => void = () => {};

  /** Make it before any of the user's code runs, as that may listen, exit or spin. */
  constructor() {
    const ready = new Promise<true>((resolve) => {
      this.#markReady = resolve;
    });
    const verbs: WorkerVerbs = {
      load: (change) => this.#inTurn((held) => held.load(change)),
      show: () => this.#inTurn((held) => held.show()),
      // Not in turn, or a stage that is slow to load would hold up the live site's swaps.
      loadStage: async (staged) => ({
        failure: await (this.#held as HeldSite).stages.loadStage(staged),
      }),
      showStages: (notices) => (this.#held as HeldSite).stages.showStages(notices),
      stand: (standing) => {
        this.standing = standing;
      },
      knock: () => ready,
      take: (key, connection) => ports.take(key, connection as never),
      stop: (isReplaced) => this.onStop(isReplaced),
    };
    this.#primary = new Line(process, verbs);
    const ports = new BorrowedPorts(this.#primary);
    // Early enough for its words to arrive before the primary gives up on it.
    watchSelf({ stall: STUCK_AFTER / 2 });
    const beat = (): unknown => this.#primary.ask('beat', debuggerUrl() !== undefined);
    setInterval(beat, BEAT).unref();
    beat();
  }

  /** Gives the source of the site, once `held` has the live one. */
  async join(held: HeldSite): Promise<GuidedSource> {
    this.#held = held;
    await this.#primary.ask('join');
    return new GuidedSource(held, this);
  }

  /** From now on it gets connections, and the worker that it replaces may go. */
  ready(): void {
    this.#markReady(true);
    void this.#primary.ask('ready');
  }

  leave(): void {
    void this.#primary.ask('leave');
  }

  async reload(): Promise<Diagnostic[]> {
    return (await this.#primary.ask('reload')) ?? [];
  }

  findFile(address: FileAddress): Promise<PublicFile | undefined> {
    return this.#primary.ask('findFile', address);
  }

  close(): void {}

  #inTurn<T>(work: (held: HeldSite) => T | Promise<T>): Promise<T> {
    const done = this.#turn.then(() => work(this.#held as HeldSite));
    this.#turn = done;
    return done;
  }
}

import { type Diagnostic, EsmxError } from '@esmx/import';
import { warn } from '../../report/log.ts';
import type { Guide } from '../../site/guided-source.ts';
import type { Loss, Standing } from '../../site/lineup.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import { problemsOf } from '../diagnostics.ts';
import { announceLive, ProblemLog } from './announce.ts';
import { type Linked, releasesOf } from './candidate.ts';
import { diagnose } from './diagnostics.ts';
import { type FirstSite, firstSite } from './first-site.ts';
import { MissingFiles } from './missing-files.ts';
import { Retreat } from './retreat.ts';
import { Stager } from './stager.ts';
import { type Parts, Swapper } from './swapper.ts';
import { Updater } from './updater.ts';

const MARK_INTERVAL = 60_000;

export interface FollowerListener {
  /** The live site has changed, and the code that it replaced is still in the serving processes. */
  swapped?(): void;
  standing?(standing: Standing): void;
}

/** Chooses the production site, once for a whole hub. It decides when to look, and keeps the records. */
export class Follower implements Guide {
  standing: Standing = { followed: [], problems: [], tries: {} };
  readonly #parts: Parts;
  readonly #listener: FollowerListener;
  readonly #swapper: Swapper;
  readonly #updater: Updater;
  readonly #retreat: Retreat;
  readonly #missing: MissingFiles;
  readonly #stager: Stager;
  readonly #log = new ProblemLog('The live site stays as it is.', 'The site is up to date again.');
  #isClosed = false;
  #isMending = false;
  /** Looks take turns, so that an older answer never overtakes a newer one. */
  #looking: Promise<void> = Promise.resolve();
  #poll: NodeJS.Timeout | undefined;
  #marking: NodeJS.Timeout | undefined;

  static async start(parts: Parts, listener: FollowerListener = {}): Promise<Follower> {
    const first = await firstSite(parts);
    const follower = new Follower(parts, first, listener);
    if (!follower.#isFollowing) return follower;
    await follower.#settle();
    for (const [id, error] of first.refused) follower.#updater.refuse(id, error);
    // It may have had to start on earlier releases than it could have.
    if (first.isBehind) await follower.#catchUp();
    else await follower.#openStages();
    follower.#publish();
    return follower;
  }

  private constructor(parts: Parts, { live, lastGood }: FirstSite, listener: FollowerListener) {
    this.#parts = parts;
    this.#listener = listener;
    this.#swapper = new Swapper(parts, live, (before, changed) => {
      this.#retreat.noteSwap(before, changed);
      listener.swapped?.();
      return this.#settle(changed);
    });
    this.#retreat = new Retreat(this.#swapper, lastGood);
    this.#updater = new Updater(this.#swapper, (id) => this.#retreat.isAside(id));
    this.#stager = new Stager(parts, {
      swapper: this.#swapper,
      isRefused: (id) => this.#updater.isRefused(id),
      keep: (linked) => this.#markUsed([linked]),
    });
    this.#missing = new MissingFiles(parts.hub.name, parts.stores, {
      catchUp: () => this.#catchUp(),
      look: () => this.#look(),
      staged: () => this.#stager.releases,
      followed: () => [...this.#swapper.followed.keys()].map(({ name }) => name),
    });
  }

  /** Reads the local modules too, and forgets every refusal. It never rejects. */
  async reload(): Promise<Diagnostic[]> {
    if (this.#isClosed) return [];
    this.#retreat.pardon();
    this.#stager.pardon();
    await this.#look();
    const local = await this.#updater.takeAll();
    await this.#mend();
    this.#publish({ local, repeat: true });
    await this.#stager.updateBriefly();
    return [...this.#updater.problems, ...local];
  }

  /** Takes up local builds that were written over, as a new process could not load the old ones. */
  async refreshLocal(): Promise<void> {
    await this.#swapper.swapTo(() => new Map()).catch(() => {});
  }

  /** Counts a lost worker against a stage, or the live releases. Says whether it points to one of them. */
  async noteLoss(loss: Loss): Promise<boolean> {
    if (this.#stager.noteLoss(loss)) return true;
    const namesRelease = this.#retreat.namesRelease(loss);
    await this.#retreat.noteLoss(loss);
    this.#publish();
    return namesRelease;
  }

  findFile(address: FileAddress): Promise<PublicFile | undefined> | undefined {
    return this.#missing.find(address);
  }

  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#poll);
    clearInterval(this.#marking);
    this.#stager.close();
    this.#parts.trials.close();
  }

  get #isFollowing(): boolean {
    return this.#swapper.live.pins.size > 0 || this.#parts.stores.claimants !== undefined;
  }

  #look(): Promise<void> {
    const { claimants } = this.#parts.stores;
    return this.#inTurn(async () => {
      // A store that is down is reported by the modules that are followed.
      const asking = claimants?.look(this.#swapper.live.pins.keys()).catch(() => {});
      await Promise.all([asking, this.#updater.look(), this.#stager.look()]);
    });
  }

  #inTurn(look: () => Promise<void>): Promise<void> {
    this.#looking = this.#looking.then(look);
    return this.#looking;
  }

  async #catchUp(): Promise<void> {
    if (this.#isClosed) return;
    await this.#look();
    await this.#updater.takeNew();
    await this.#updater.settled();
    this.#publish();
    await this.#stager.updateBriefly();
  }

  /** Before the first visitor, who may be on a canary's side. */
  async #openStages(): Promise<void> {
    await this.#inTurn(() => this.#stager.look());
    await this.#stager.updateBriefly();
  }

  /** The next poll is counted from the look, so it does not wait for a slow trial. */
  async #check(): Promise<void> {
    await this.#look();
    this.#schedule();
    for (const work of [
      () => this.#updater.takeNew(),
      () => this.#updater.retry(),
      () => this.#mend(),
      () => this.#stager.update(),
    ]) {
      if (this.#isClosed) return;
      await work();
      this.#publish();
    }
  }

  async #mend(): Promise<void> {
    if (this.#isMending) return;
    this.#isMending = true;
    const releases = releasesOf(this.#swapper.live.pins);
    await this.#swapper.mend((module) => !this.#retreat.isAside(releases[module]));
    this.#isMending = false;
  }

  /** Logs the problems that are new, and tells the serving processes of any change. */
  #publish({ local = [], repeat = false }: { local?: Diagnostic[]; repeat?: boolean } = {}): void {
    if (this.#isClosed) return;
    const { flaws, pins } = this.#swapper.live;
    const releases = releasesOf(pins);
    const problems = [
      ...this.#updater.problems,
      ...this.#retreat.problems,
      ...flaws.map((flaw) => ({
        ...diagnose.stepFailed(flaw),
        about: { module: flaw.module, release: releases[flaw.module] },
      })),
      ...local,
    ];
    this.#log.replace(problems, { repeat });
    const followed = [...this.#swapper.followed.keys()].map(({ name }) => name);
    const takesMounts = this.#parts.stores.claimants && true;
    const standing = {
      followed,
      takesMounts,
      problems: this.#log.problems,
      tries: this.#updater.tries,
    };
    if (JSON.stringify(standing) === JSON.stringify(this.standing)) return;
    this.standing = standing;
    this.#listener.standing?.(standing);
  }

  /** Announces the live site, writes it down, and sees to it that it is watched. */
  async #settle(changed?: string[]): Promise<void> {
    const { live } = this.#swapper;
    announceLive(live, changed);
    if (!this.#isFollowing || this.#isClosed) return;
    if (!this.#marking) {
      this.#marking = setInterval(() => this.#markUsed(), MARK_INTERVAL).unref();
      this.#schedule();
    }
    try {
      await this.#missing.keep(live.site);
      await this.#parts.stores.remember(live.pins, 'good');
    } catch (error) {
      warn(`The last good copy was not saved.\n${new EsmxError(problemsOf(error)).message}`);
    }
  }

  #markUsed(sites: Linked[] = [this.#swapper.live, ...this.#stager.loaded]): void {
    for (const { pins, site } of sites) {
      for (const [module, id] of pins) if (id) void module.markUsed(id);
      this.#missing.keep(site).catch(() => {});
    }
  }

  #schedule(): void {
    const { pollInterval } = this.#parts.stores;
    if (pollInterval === 0 || this.#isClosed) return;
    this.#poll = setTimeout(() => void this.#check(), pollInterval).unref();
  }
}

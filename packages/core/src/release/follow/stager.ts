import type { Diagnostic } from '@esmx/import';
import type { Loss } from '../../site/lineup.ts';
import type { StageNotice } from '../../site/stages.ts';
import { diagnose } from '../stages/diagnostics.ts';
import { announceStages, ProblemLog } from './announce.ts';
import type { Linked } from './candidate.ts';
import type { Offer } from './companions.ts';
import type { StoreCopy } from './copy.ts';
import { FollowedStage } from './followed-stage.ts';
import { StageBlame } from './stage-blame.ts';
import type { Parts, Swapper } from './swapper.ts';

/** How long a start, a reload or a request for a file waits for the trials of stages. */
const PATIENCE = 10_000;
/** How long a promoted stage stays open for its releases to go live. */
const HANDOVER = 60_000;

/** What stages need of the rest of the follower. */
export interface Surroundings {
  swapper: Swapper;
  /** Whether a current release has been kept from going live. */
  isRefused(id: string): boolean;
  /** Keeps a site's files on this disk. */
  keep(site: Linked): void;
}

/** Keeps the stores' stages open beside the live site. Nothing that befalls one changes that site. */
export class Stager {
  readonly #parts: Parts;
  readonly #around: Surroundings;
  /** By secret, which a later stage of the same name does not have. */
  readonly #stages = new Map<string, FollowedStage>();
  /** Those that their store no longer lists, and since when. */
  readonly #gone = new Map<FollowedStage, number>();
  readonly #blame = new StageBlame();
  readonly #log = new ProblemLog(
    'The stages stay as they are.',
    'The stages are up to date again.',
  );
  #shown: StageNotice[] = [];
  #trying: Promise<void> | undefined;
  #isClosed = false;

  constructor(parts: Parts, around: Surroundings) {
    this.#parts = parts;
    this.#around = around;
  }

  /** The sites that serving processes may have. */
  get loaded(): Linked[] {
    return [...this.#stages.values()].flatMap(({ loaded }) => loaded ?? []);
  }

  get releases(): Offer[] {
    return [...this.#stages.values()].flatMap(({ pins }) => [...pins]);
  }

  /** Reads the stores' stages. A share or a drop takes effect now, whatever is on trial. */
  async look(): Promise<void> {
    const problems = await Promise.all(this.#parts.stores.copies.map((copy) => this.#read(copy)));
    if (!this.#isClosed) this.#log.replace(problems.flat(), { repeat: false });
    void this.#show();
  }

  /** Tries the stages that have changed, or whose site has, one at a time. It never rejects. */
  update(): Promise<void> {
    this.#trying ??= this.#tryAll().finally(() => {
      this.#trying = undefined;
    });
    return this.#trying;
  }

  /** As `update`, for a caller whom a slow stage must not hold up for long. */
  async updateBriefly(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise((resolve) => {
      timer = setTimeout(resolve, PATIENCE);
    });
    await Promise.race([this.update(), late]);
    clearTimeout(timer);
  }

  pardon(): void {
    for (const stage of this.#stages.values()) stage.pardon();
  }

  /** Closes the stages that a lost worker points to. Says whether the live site is cleared of it. */
  noteLoss(loss: Loss): boolean {
    const guilty = this.#blame.add(loss, [...this.#stages.values()], this.#around.swapper.live);
    for (const stage of guilty ?? []) stage.setAside(diagnose.setAside(loss.account));
    void this.#show();
    return guilty !== undefined;
  }

  close(): void {
    this.#isClosed = true;
  }

  async #read(copy: StoreCopy): Promise<Diagnostic[]> {
    const { stages, problems } = await copy.stages.read();
    for (const stage of stages) {
      const known = this.#stages.get(stage.secret) ?? new FollowedStage(copy, stage);
      known.relist(stage);
      this.#stages.set(stage.secret, known);
      this.#gone.delete(known);
    }
    for (const [secret, stage] of this.#stages) {
      const isListed = stages.some((each) => each.secret === secret);
      if (stage.copy !== copy || isListed || this.#gone.has(stage)) continue;
      // If it was promoted, its pointers moved before it left the list.
      await Promise.allSettled([...stage.pins.keys()].map((module) => module.refresh()));
      this.#gone.set(stage, Date.now());
    }
    return problems;
  }

  /** Closing a promoted stage before its releases are live would move its visitors back. */
  #isHandingOver(stage: FollowedStage, since: number): boolean {
    const { swapper, isRefused } = this.#around;
    const used = [...stage.pins].filter(([module]) => stage.loaded?.pins.has(module));
    return (
      Date.now() - since < HANDOVER &&
      used.every(([module, id]) => module.pointer?.current === id && !isRefused(id)) &&
      used.some(([module, id]) => swapper.live.pins.get(module) !== id)
    );
  }

  async #tryAll(): Promise<void> {
    const { swapper, keep } = this.#around;
    const retried = new Set<FollowedStage>();
    await this.#show();
    while (!this.#isClosed) {
      const listed = [...this.#stages.values()].filter((each) => !this.#gone.has(each));
      const stage =
        listed.find((each) => each.need(swapper.live) === 'trial') ??
        listed.find((each) => each.need(swapper.live) === 'retry' && !retried.has(each));
      if (!stage) return;
      retried.add(stage);
      const before = stage.loaded;
      await stage.audition(swapper, this.#parts.stages);
      if (stage.loaded && stage.loaded !== before) keep(stage.loaded);
      await this.#show();
    }
  }

  async #show(): Promise<void> {
    for (const [secret, stage] of this.#stages) {
      const since = this.#gone.get(stage);
      if (since === undefined || this.#isHandingOver(stage, since)) continue;
      this.#stages.delete(secret);
      this.#gone.delete(stage);
    }
    const [before, notices] = [this.#shown, [...this.#stages.values()].map(({ notice }) => notice)];
    if (this.#isClosed || wordsOf(notices) === wordsOf(before)) return;
    this.#shown = notices;
    await this.#parts.stages.showStages(notices);
    announceStages(before, notices);
  }
}

/** Equal for equal notices, and short, as it leaves the manifests out. */
function wordsOf(notices: StageNotice[]): string {
  return JSON.stringify(notices.map((notice) => ({ ...notice, staged: notice.staged?.key })));
}

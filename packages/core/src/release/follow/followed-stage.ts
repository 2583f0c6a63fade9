import { type Diagnostic, EsmxError } from '@esmx/import';
import { sha256 } from '../../disk/digest.ts';
import { recordSwap } from '../../report/release-events.ts';
import type { Lineup } from '../../site/lineup.ts';
import type { StagedLineup, StageHolder, StageNotice } from '../../site/stages.ts';
import { problemsOf } from '../diagnostics.ts';
import { diagnose } from '../stages/diagnostics.ts';
import { BackOff } from './back-off.ts';
import { type Linked, lineupOf, releasesOf } from './candidate.ts';
import type { StoreCopy } from './copy.ts';
import type { GuardedStages } from './stage-guard.ts';
import type { StoredModule } from './stored-module.ts';
import { now, type Swapper } from './swapper.ts';
import { StepFailed } from './trial.ts';

type Listed = GuardedStages['stages'][number];

interface Verdict {
  /** The `version` that was tried, and the key of the live site that it was tried on. */
  version: string;
  base: string;
  staged?: StagedLineup;
  problems: Diagnostic[];
}

/** One stage of a store, and what has come of laying it over the live site. */
export class FollowedStage {
  readonly copy: StoreCopy;
  /** The site that was last loaded for it. Workers may still have that code. */
  loaded: Linked | undefined;
  /** When its releases or its share last changed, as far as this hub knows. */
  changed = Date.now();
  #stage: Listed;
  #loadedVersion = '';
  #verdict: Verdict | undefined;
  #aside: Pick<Verdict, 'version' | 'problems'> | undefined;
  readonly #backOff = new BackOff();

  constructor(copy: StoreCopy, stage: Listed) {
    this.copy = copy;
    this.#stage = stage;
  }

  get pins(): Map<StoredModule, string> {
    const releases = Object.entries(this.#stage.releases);
    return new Map(releases.map(([name, { id }]) => [this.copy.module(name), id]));
  }

  get notice(): StageNotice {
    const { name, secret, lots, releases } = this.#stage;
    const isTried = this.#verdict?.version === this.#version;
    const barred = this.#barred;
    return {
      name,
      digest: sha256(secret),
      lots,
      releases: Object.fromEntries(Object.entries(releases).map(([key, { id }]) => [key, id])),
      isTried: isTried || barred !== undefined,
      staged: barred ? undefined : this.#verdict?.staged,
      problems: barred ?? (isTried ? this.#verdict?.problems : undefined) ?? [],
    };
  }

  /** Whether it has yet to be tried on this live site, or may be tried again. */
  need(live: Linked): 'trial' | 'retry' | undefined {
    const verdict = this.#verdict;
    if (this.#barred) return undefined;
    if (verdict?.version !== this.#version || verdict.base !== live.key) return 'trial';
    return verdict.staged ? undefined : 'retry';
  }

  relist(stage: Listed): void {
    if (JSON.stringify(stage) !== JSON.stringify(this.#stage)) this.changed = Date.now();
    this.#stage = stage;
  }

  /** Closes the site that was last loaded, until the stage gets another release. */
  setAside(problem: Diagnostic): void {
    if (this.#aside?.version === this.#loadedVersion) return;
    this.#aside = { version: this.#loadedVersion, problems: [problem] };
    this.#verdict = undefined;
  }

  pardon(): void {
    this.#aside = undefined;
    this.#backOff.clear();
  }

  /** Links it, tries it and has it loaded. Until then, the site that it had stays open. */
  async audition(swapper: Swapper, holder: StageHolder): Promise<void> {
    const { live } = swapper;
    const tried = { version: this.#version, base: live.key };
    const [began, before] = [now(), this.#verdict?.staged?.lineup.releases];
    try {
      const work = (): Promise<StagedLineup> => this.#load(swapper, live, holder);
      const staged = await this.#backOff.run(tried.version + tried.base, work);
      this.#verdict = { ...tried, staged, problems: [] };
      this.#recordSwaps(staged, before ?? releasesOf(live.pins), began);
    } catch (error) {
      this.#verdict = { ...tried, problems: problemsOf(error) };
    }
  }

  /** Staging a build again makes another, so that it gets a new trial at once. */
  get #version(): string {
    return JSON.stringify(this.#stage.releases);
  }

  get #barred(): Diagnostic[] | undefined {
    if (this.#stage.refusal) return [this.#stage.refusal];
    return this.#aside?.version === this.#version ? this.#aside.problems : undefined;
  }

  /** Of its own releases that are new: it is also tried anew whenever the live site moves. */
  #recordSwaps({ lineup }: StagedLineup, before: Lineup['releases'], began: number): void {
    for (const [module, release] of Object.entries(lineup.releases)) {
      const isNew = this.#stage.releases[module]?.id === release && before[module] !== release;
      if (isNew) recordSwap({ module, release, stage: lineup.stage }, began);
    }
  }

  async #load(swapper: Swapper, live: Linked, holder: StageHolder): Promise<StagedLineup> {
    const [pins, version] = [this.pins, this.#version];
    const stage = this.#stage.name;
    const candidate = await swapper.gatherOver(live, pins);
    if (![...pins.keys()].some((module) => candidate.pins.has(module))) {
      throw new EsmxError(diagnose.unused([...pins.keys()].map(({ name }) => name)));
    }
    const { next, modules, excused } = await swapper.rehearse(candidate, live);
    const flaws = [...next.flaws, ...excused.filter(({ kind }) => kind !== 'page')];
    const lineup = { ...lineupOf(next), flaws, stage };
    const staged = { key: sha256(stage + next.key), lineup, modules };
    this.loaded = next;
    this.#loadedVersion = version;
    const failure = await holder.loadStage(staged);
    if (failure) throw new StepFailed(failure);
    return staged;
  }
}

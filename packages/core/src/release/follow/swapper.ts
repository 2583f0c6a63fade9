import { recordSwap } from '../../report/release-events.ts';
import type { Change, Failure, SiteHolder } from '../../site/lineup.ts';
import type { Linker } from '../../site/links.ts';
import { Site } from '../../site/site.ts';
import type { StageHolder } from '../../site/stages.ts';
import { affectedModules, importSteps, pageSteps, withImporters } from '../../site/steps.ts';
import { WITHDRAWN } from '../format.ts';
import { BackOff } from './back-off.ts';
import { type Candidate, gather, type Linked, lineupOf, releasesOf } from './candidate.ts';
import type { Choose, Pins, Stores } from './stores.ts';
import { StepFailed, type Trials } from './trial.ts';

/** What it takes to get from a choice of releases to a site that serves. */
export interface Parts {
  hub: Linker;
  stores: Stores;
  trials: Trials;
  holder: SiteHolder;
  stages: StageHolder;
}

/** Has the serving processes take a site that has passed its trial, in which `excused` failed. */
export async function handOver(
  holder: SiteHolder,
  tried: Linked,
  excused: Failure[],
  change: Omit<Change, 'lineup'>,
): Promise<Linked> {
  const imports = excused.filter(({ kind }) => kind !== 'page');
  const lineup = { ...lineupOf(tried), flaws: [...tried.flaws, ...imports] };
  const outcome = await holder.adopt({ ...change, lineup });
  const refusal = outcome ? outcome.refusal : imports.find(({ kind }) => kind === 'entry');
  if (refusal) throw new StepFailed(refusal);
  // Of an import that only throws, a process that serves knows better than the trial.
  const upheld = imports.filter(({ severity }) => !outcome || severity === 'fatal');
  return { ...tried, flaws: [...tried.flaws, ...upheld, ...(outcome?.flaws ?? [])] };
}

/** Holds the live site, and swaps only to one that has linked, passed its trial and loaded. */
export class Swapper {
  readonly #parts: Parts;
  readonly #onSwap: (before: Linked, changed: string[]) => Promise<void>;
  readonly #backOff = new BackOff();
  /** Trials run side by side, so that a slow one holds up no other team. Swaps take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  #live: Linked;

  constructor(
    parts: Parts,
    live: Linked,
    onSwap: (before: Linked, changed: string[]) => Promise<void>,
  ) {
    this.#parts = parts;
    this.#live = live;
    this.#onSwap = onSwap;
  }

  get live(): Linked {
    return this.#live;
  }

  /** The modules that are followed, each with its live release, and those that ask to join. */
  get followed(): Pins {
    const newcomers = this.#parts.stores.claimants?.known ?? [];
    return new Map([
      ...newcomers.map((module) => [module, undefined] as const),
      ...this.#live.pins,
    ]);
  }

  /** Has what was refused tried again at once. */
  forget(): void {
    this.#backOff.clear();
  }

  /**
   * Swaps to the live releases with some changes, and the local builds as they are now, or throws
   * why not. `wanted` is asked again after the trial, during which a store may have moved on.
   */
  async swapTo(wanted: () => Pins, began: number = now()): Promise<void> {
    for (let isDone = false; !isDone; ) {
      const [live, changes] = [this.#live, wanted()];
      // A download that fails here does not back off, so it is tried again at the next poll.
      const candidate = await this.gatherOver(live, changes);
      if (candidate.key === live.key) return;
      isDone = await this.#backOff.run(candidate.key, async () => {
        const { next, modules, excused } = await this.rehearse(candidate, live);
        const isWanted = (): boolean => wanted().size === changes.size;
        return this.#swap(live, next, excused, { modules, began, isWanted });
      });
    }
  }

  /** Brings to this disk the modules of a site with some of its releases changed. */
  gatherOver(live: Linked, changes: Pins): Promise<Candidate> {
    const pins = new Map(live.pins);
    for (const [module, id] of changes) pins.set(module, id === WITHDRAWN ? undefined : id);
    const choose: Choose = async (module) =>
      pins.has(module) ? pins.get(module) : module.refresh();
    return gather(this.#parts.hub, this.#parts.stores, choose, pins.keys());
  }

  /** Links a candidate and tries the `modules` in which it differs from `live`, or throws. */
  async rehearse(
    candidate: Candidate,
    live: Linked,
  ): Promise<{ next: Linked; modules: string[]; excused: Failure[] }> {
    const site = new Site(candidate.artifacts);
    const modules = affectedModules(site, live.site);
    const next = { ...candidate, site, flaws: flawsBeside(live, modules) };
    return { next, modules, excused: await this.#try(next, modules, live) };
  }

  /** Loads afresh the live modules that did not load, when it is time to. It never throws. */
  async mend(isWanted: (module: string) => boolean): Promise<void> {
    const live = this.#live;
    const flawed = live.flaws.filter(({ module }) => isWanted(module));
    const [first] = flawed;
    if (!first) return;
    const modules = withImporters(
      live.site,
      flawed.map(({ module }) => module),
    );
    const next = { ...live, flaws: flawsBeside(live, modules) };
    const work = async (): Promise<void> => {
      const excused = await this.#try(next, modules, live, []);
      if (next.flaws.length + excused.length < live.flaws.length) {
        await this.#swap(live, next, excused, { modules });
      }
      if (this.#live.flaws.length > 0) throw new StepFailed(first);
    };
    await this.#backOff.run(live.key, work).catch(() => {});
  }

  /** Keeps a live module's code from running, so that its part of a page shows the error view. */
  async bar(module: string, problem: string): Promise<void> {
    const live = this.#live;
    const barred = importSteps(live.site, [module])
      .filter(({ kind }) => kind === 'export')
      .map((step): Failure => ({ ...step, severity: 'fatal', problem }));
    const modules = withImporters(live.site, [module]);
    const next = { ...live, flaws: [...flawsBeside(live, modules), ...barred] };
    await this.#swap(live, next, await this.#try(next, modules, live, []), { modules });
  }

  #try(
    next: Linked,
    modules: string[],
    live: Linked,
    pages = pageSteps(next.site, modules),
  ): Promise<Failure[]> {
    const steps = [...importSteps(next.site, modules, next.flaws), ...pages];
    return this.#parts.trials.compare(next, steps, live);
  }

  /** Says whether it did: `next` was tried on top of `live`, and is of no use on another. */
  #swap(
    live: Linked,
    next: Linked,
    excused: Failure[],
    { modules, began, isWanted }: { modules: string[]; began?: number; isWanted?: () => boolean },
  ): Promise<boolean> {
    const swapping = this.#turn.then(async () => {
      if (this.#live !== live || isWanted?.() === false) return false;
      const changed = changedModules(live, next);
      const swap = began === undefined ? undefined : { began, changed };
      this.#live = await handOver(this.#parts.holder, next, excused, { modules, swap });
      const releases = releasesOf(next.pins);
      for (const module of changed)
        recordSwap({ module, release: releases[module] }, began ?? now());
      await this.#onSwap(live, changed);
      return true;
    });
    this.#turn = swapping.catch(() => {});
    return swapping;
  }
}

/** In milliseconds since 1970, as it is compared in another process. */
export function now(): number {
  return performance.timeOrigin + performance.now();
}

function flawsBeside({ flaws }: Linked, modules: string[]): Failure[] {
  return flaws.filter(({ module }) => !modules.includes(module));
}

function changedModules(old: Candidate, next: Candidate): string[] {
  return next.artifacts
    .filter(({ client, server, folder }) => {
      const was = old.artifacts.find((artifact) => artifact.folder === folder);
      return was?.client.hash !== client.hash || was.server.hash !== server.hash;
    })
    .map(({ server }) => server.name);
}

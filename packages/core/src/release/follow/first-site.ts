import type { Diagnostic, EsmxError } from '@esmx/import';
import type { Failure } from '../../site/lineup.ts';
import { Site } from '../../site/site.ts';
import { affectedModules, importSteps, pageSteps } from '../../site/steps.ts';
import { currentOf } from '../format.ts';
import { gather, type Linked, releasesOf } from './candidate.ts';
import { nextStart, type Start } from './choice.ts';
import { promotedWith } from './companions.ts';
import type { StoredModule } from './stored-module.ts';
import type { Choose, Pins, Stores } from './stores.ts';
import { handOver, type Parts } from './swapper.ts';
import { StepFailed } from './trial.ts';

export interface FirstSite {
  live: Linked;
  /** Whether these are not the stores' current releases, or not known to be. */
  isBehind: boolean;
  /** The releases that ended or stopped their trial, which is too slow to repeat before serving. */
  refused: Map<string, StepFailed>;
  /** What served before this start. */
  lastGood: Pins;
}

/** When a backend is down, every release's pages fail, and each trial may take its whole time. */
const MOST_STEPS_WITH_PAGES = 2;

/** The stores' current releases, each asked for once. */
class CurrentReleases {
  readonly pins: Pins = new Map();
  /** The stores that did not answer. */
  readonly down = new Set<string>();
  readonly #stores: Stores;

  constructor(stores: Stores) {
    this.#stores = stores;
  }

  async of(module: StoredModule): Promise<string | undefined> {
    if (this.pins.has(module)) return this.pins.get(module);
    // A store that hangs is waited for once, not once for each module.
    const last = this.down.has(module.store) && (await this.#stores.recall(module, 'good'));
    const onDown = (): unknown => this.down.add(module.store);
    const id = last ? last.id : await this.#stores.newest(module, 'good', onDown);
    this.pins.set(module, id);
    return id;
  }

  /** Does `work` again if a joint move came between two of the answers that it got. */
  async steady<T>(work: () => Promise<T>): Promise<T> {
    const result = await work();
    const moved = [...this.pins].filter(
      ([{ pointer }, id]) => pointer && currentOf(pointer) !== id,
    );
    for (const [module] of moved) this.pins.set(module, currentOf(module.pointer));
    return moved.length > 0 ? this.steady(work) : result;
  }

  /** The release before a module's current one, if that was promoted with one that is `left`. */
  leftWith(module: StoredModule, left: ReadonlyMap<StoredModule, string>): string | undefined {
    if (!promotedWith(module, this.pins).some((other) => left.has(other))) return undefined;
    return module.pointer?.releases.find(({ id }) => id === this.pins.get(module))?.previous;
  }
}

/** Tries the sites that a hub might start on, with no live one to compare them to. */
class Audition {
  readonly refused = new Map<string, StepFailed>();
  readonly #parts: Parts;
  #last: { site: Site; error: StepFailed } | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Makes a candidate the live site, or throws why not. */
  async take(candidate: Linked, start: Start<StoredModule>): Promise<Linked> {
    const releases = releasesOf(candidate.pins);
    const modules = Object.keys(releases);
    // With no release of it that loads, a remote fails in its outlet, and the rest of the site runs.
    const isLenient = start.on === 'regardless';
    if (!isLenient) this.#skipIfHopeless(candidate.site);
    const hasPages =
      start.on === 'current' || (start.on === 'earlier' && start.steps <= MOST_STEPS_WITH_PAGES);
    const { site } = candidate;
    const steps = [...importSteps(site, modules), ...pageSteps(site, hasPages ? modules : [])];
    const isExcused = ({ kind, severity }: Failure): boolean =>
      isLenient && (kind === 'export' || severity !== 'fatal');
    try {
      const excused = await this.#parts.trials.run(candidate, steps, isExcused);
      return await handOver(this.#parts.holder, candidate, excused, { modules, isLenient });
    } catch (error) {
      // A page that failed is judged again once there is a live site.
      if (error instanceof StepFailed && error.failure.kind !== 'page') {
        this.#last = { site, error };
        const id = releases[error.failure.module];
        if (id && error.failure.severity === 'fatal') this.refused.set(id, error);
      }
      throw error;
    }
  }

  /** An import that spins takes its whole time, so it is not tried again with the same code. */
  #skipIfHopeless(site: Site): void {
    if (!this.#last) return;
    const { site: before, error } = this.#last;
    if (!affectedModules(site, before).includes(error.failure.module)) throw error;
  }
}

async function lastGoodOf(stores: Stores, modules: Iterable<StoredModule>): Promise<Pins> {
  const pins: Pins = new Map();
  for (const module of modules) {
    const id = (await stores.recall(module, 'good'))?.id;
    if (id) pins.set(module, id);
  }
  return pins;
}

/** A module that nothing links must never keep a hub from starting, and can join later. */
async function joinersAt(
  { on }: Start<StoredModule>,
  claimants: StoredModule[],
  stores: Stores,
): Promise<Iterable<StoredModule>> {
  if (on === 'regardless') return [];
  return on === 'last-good' ? (await lastGoodOf(stores, claimants)).keys() : claimants;
}

/** The site to start with: the first that works of those that `nextStart` proposes. */
export async function firstSite(parts: Parts): Promise<FirstSite> {
  const { hub, stores } = parts;
  const current = new CurrentReleases(stores);
  const claimants = (await stores.claimants?.atStart()) ?? [];
  const audition = new Audition(parts);
  let start: Start<StoredModule> = { on: 'current' };
  let problem: Diagnostic | undefined;
  const preferred: Choose = async (module) => {
    if (start.on === 'last-good') return (await stores.recall(module, 'good'))?.id;
    if (start.on !== 'earlier') return undefined;
    return start.releases.get(module) ?? current.leftWith(module, start.releases);
  };
  const choose: Choose = async (module) => (await preferred(module)) ?? current.of(module);

  for (;;) {
    try {
      const joiners = [...(await joinersAt(start, claimants, stores))];
      const candidate = await current.steady(() => gather(hub, stores, choose, joiners));
      const lastGood = await lastGoodOf(stores, candidate.pins.keys());
      if (start.on === 'last-good' && lastGood.size === 0) {
        start = nextStart(start, current.pins, problem);
        continue;
      }
      const site = new Site(candidate.artifacts);
      const live = await audition.take({ ...candidate, site, flaws: [] }, start);
      const isLast = start.on === 'regardless' && claimants.length === 0;
      const isBehind = current.down.size > 0 || (start.on !== 'current' && !isLast);
      return { live, isBehind, refused: audition.refused, lastGood };
    } catch (error) {
      if (current.pins.size === 0 || start.on === 'regardless') throw error;
      problem = (error as Partial<EsmxError>).diagnostics?.[0];
      start = nextStart(start, current.pins, problem);
    }
  }
}

import type { Diagnostic } from '@esmx/import';
import { swapTimings } from '../../report/channels.ts';
import type { Linker } from '../../site/links.ts';
import { Site } from '../../site/site.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { type Candidate, gather, type Linked, releasesOf } from './candidate.ts';
import { updateAttempts } from './choice.ts';
import type { StoredModule } from './stored-module.ts';
import type { Stores } from './stores.ts';
import { affectedModules, loadOnTrial } from './trial.ts';

/** A `poll` looks at the stores. A `reload` reads the local modules too, and forgets refusals. */
export type Occasion = 'poll' | 'reload';

export interface UpdateListener {
  /** `live` has changed. `changed` names the modules that differ from before. */
  swapped(changed: string[]): Promise<void>;
  /** These modules' code is now in memory for good, whether or not their site went live. */
  loaded(site: Site, modules: Set<string>): void;
}

type Offer = [module: StoredModule, id: string];

const MOST_REFUSALS = 100;

/** Holds the live site, and swaps only to one that has linked and loaded. */
export class Updater {
  readonly #hub: Linker;
  readonly #stores: Stores;
  readonly #listener: UpdateListener;
  /** Candidates that did not link or load. Trying them again would give the same. */
  readonly #refused = new Map<string, unknown>();
  #live: Linked;

  constructor(hub: Linker, stores: Stores, live: Linked, listener: UpdateListener) {
    this.#hub = hub;
    this.#stores = stores;
    this.#live = live;
    this.#listener = listener;
  }

  get live(): Linked {
    return this.#live;
  }

  /** Takes what it can of the stores' current releases, and says what stands in the way of the rest. */
  async update(occasion: Occasion): Promise<Diagnostic[]> {
    const began = performance.now();
    if (occasion === 'reload') this.#refused.clear();
    const { offered, problems } = await this.#look();
    if (offered.length === 0 && occasion === 'poll') return problems;

    const attempts = updateAttempts<Offer, Diagnostic>(offered);
    let step = attempts.next();
    while (!step.done) step = attempts.next(await this.#attempt(step.value, began));
    return [...problems, ...step.value];
  }

  async #look(): Promise<{ offered: Offer[]; problems: Diagnostic[] }> {
    const offered: Offer[] = [];
    const problems: Diagnostic[] = [];
    await Promise.all(
      [...this.#live.pins].map(async ([module, live]) => {
        try {
          const id = await module.refresh();
          if (id && id !== live) offered.push([module, id]);
          if (live && !id) problems.push(diagnose.notInStore(module.name, module.store));
        } catch (error) {
          problems.push(...problemsOf(error));
        }
      }),
    );
    return { offered, problems };
  }

  /** Swaps to the live releases with these changes, or says why not. */
  async #attempt(changes: readonly Offer[], began: number): Promise<Diagnostic[]> {
    const pins = new Map([...this.#live.pins, ...changes]);
    try {
      // A download that fails here is not remembered, so it is tried again.
      const candidate = await gather(this.#hub, this.#stores, async (module) =>
        pins.has(module) ? pins.get(module) : module.refresh(),
      );
      if (candidate.key !== this.#live.key) await this.#swap(await this.#prove(candidate), began);
      return [];
    } catch (error) {
      const names = changes.map(([{ name }, id]) => `${name} ${id}`).join(', ');
      return problemsOf(error).map((problem) =>
        names ? { ...problem, cause: `Refused ${names}. ${problem.cause}` } : problem,
      );
    }
  }

  /** Links a candidate and loads it on trial, or throws why it is refused. */
  async #prove(candidate: Candidate): Promise<Linked> {
    if (this.#refused.has(candidate.key)) throw this.#refused.get(candidate.key);
    try {
      const site = new Site(candidate.artifacts);
      const affected = affectedModules(site, this.#live.site);
      await loadOnTrial(site, affected, this.#live.site).finally(() =>
        this.#listener.loaded(site, affected),
      );
      return { ...candidate, site };
    } catch (error) {
      if (this.#refused.size >= MOST_REFUSALS) this.#refused.clear();
      this.#refused.set(candidate.key, error);
      throw error;
    }
  }

  async #swap(next: Linked, began: number): Promise<void> {
    const changed = changedModules(this.#live, next);
    this.#live = next;
    const releases = releasesOf(next.pins);
    swapTimings.publish({ duration: performance.now() - began, changed, releases });
    await this.#listener.swapped(changed);
  }
}

function changedModules(old: Candidate, next: Candidate): string[] {
  return next.artifacts
    .filter(({ client, server, folder }) => {
      const was = old.artifacts.find((artifact) => artifact.folder === folder);
      return was?.client.hash !== client.hash || was.server.hash !== server.hash;
    })
    .map(({ server }) => server.name);
}

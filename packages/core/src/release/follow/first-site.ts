import type { EsmxError } from '@esmx/import';
import type { Linker } from '../../site/links.ts';
import { Site } from '../../site/site.ts';
import { gather, type Linked, releasesOf } from './candidate.ts';
import { nextStart, type Start } from './choice.ts';
import type { StoredModule } from './stored-module.ts';
import type { Choose, Pins, Stores } from './stores.ts';
import { loadOnTrial } from './trial.ts';

export interface FirstSite {
  live: Linked;
  /** Whether these are not the stores' current releases, or not known to be. */
  isBehind: boolean;
}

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
}

/** The site to start with: the first that works of those that `nextStart` proposes. */
export async function firstSite(hub: Linker, stores: Stores): Promise<FirstSite> {
  const current = new CurrentReleases(stores);
  let start: Start<StoredModule> = { on: 'current' };
  const preferred: Choose = async (module) => {
    if (start.on === 'last-good') return (await stores.recall(module, 'good'))?.id;
    return start.on === 'earlier' ? start.releases.get(module) : undefined;
  };
  const choose: Choose = async (module) => (await preferred(module)) ?? current.of(module);

  for (;;) {
    try {
      const candidate = await gather(hub, stores, choose);
      const site = new Site(candidate.artifacts);
      const stored = Object.keys(releasesOf(candidate.pins));
      // With no release of it that loads, a remote fails in its outlet, and the rest of the site runs.
      const mustLoad = new Set(start.on === 'regardless' ? [] : stored);
      if (stored.length > 0) await loadOnTrial(site, mustLoad);
      const isBehind = current.down.size > 0 || start.on === 'last-good' || start.on === 'earlier';
      return { live: { ...candidate, site }, isBehind };
    } catch (error) {
      if (current.pins.size === 0 || start.on === 'regardless') throw error;
      start = nextStart(start, current.pins, (error as Partial<EsmxError>).diagnostics?.[0]);
    }
  }
}

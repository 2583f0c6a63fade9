import type { EsmxError } from '@esmx/import';
import type { Linker } from '../../site/links.ts';
import { Site } from '../../site/site.ts';
import { type Candidate, gather, releasesOf } from './candidate.ts';
import type { StoredModule } from './stored-module.ts';
import type { Choose, Pins, Stores } from './stores.ts';
import { loadOnTrial } from './trial.ts';

export interface Live extends Candidate {
  site: Site;
  /** Whether these are not the stores' current releases, or not known to be. */
  isBehind?: boolean;
}

const MOST_STEPS_BACK = 10;

/** Of the release in use, the one that it replaced, and when. */
function stepBack([module, id]: [StoredModule, string | undefined]) {
  const kept = module.pointer?.releases ?? [];
  const { previous, published = '' } = kept.find((each) => each.id === id) ?? {};
  return kept.some((each) => each.id === previous) ? [{ module, previous, published }] : [];
}

/**
 * The site to start with. A hub must be able to start while a broken release is current, so it
 * tries the current releases, then its last good ones, then earlier ones from the store.
 */
export async function firstSite(hub: Linker, stores: Stores): Promise<Live> {
  const newest: Pins = new Map();
  const down = new Set<string>();
  const current: Choose = async (module) => {
    if (newest.has(module)) return newest.get(module);
    // A store that hangs is waited for once, not once for each module.
    const last = down.has(module.store) && (await stores.recall(module, 'good'));
    const id = last ? last.id : await stores.newest(module, 'good', () => down.add(module.store));
    return newest.set(module, id).get(module);
  };
  const open = async (choose: Choose, isStrict = true): Promise<Live> => {
    const candidate = await gather(hub, stores, choose);
    const site = new Site(candidate.artifacts);
    const stored = Object.keys(releasesOf(candidate.pins));
    if (stored.length > 0) await loadOnTrial(site, new Set(isStrict ? stored : []));
    return { ...candidate, site, isBehind: down.size > 0 || choose !== current };
  };

  let failure: unknown;
  const attempt = (choose: Choose): Promise<Live | undefined> =>
    open(choose).catch((error) => {
      if (newest.size === 0) throw error;
      failure = error;
      return undefined;
    });

  let live =
    (await attempt(current)) ??
    (await attempt(async (module) => (await stores.recall(module, 'good'))?.id ?? current(module)));
  const earlier: Pins = new Map();
  for (let step = 0; !live && step < MOST_STEPS_BACK; step++) {
    const steps = [...new Map([...newest, ...earlier])].flatMap(stepBack);
    // The module that the failure names is the likeliest cause, and then the latest to change.
    const blamed = (failure as Partial<EsmxError>).diagnostics?.[0];
    const isOwnFault = !blamed?.chain;
    const next =
      steps.find(({ module }) => isOwnFault && module.name === blamed?.module) ??
      steps.sort((a, b) => b.published.localeCompare(a.published))[0];
    if (!next) break;
    earlier.set(next.module, next.previous);
    live = await attempt(async (module) => earlier.get(module) ?? current(module));
  }
  // With no release of it that loads, a remote fails in its outlet, and the rest of the site runs.
  return live ?? open(current, false);
}

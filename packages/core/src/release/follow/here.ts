import type { StoreOptions, TrialOptions } from '../../module/settings.ts';
import { warn } from '../../report/log.ts';
import { GuidedSource } from '../../site/guided-source.ts';
import { HeldSite } from '../../site/held-site.ts';
import type { Linker } from '../../site/links.ts';
import { Follower } from './follower.ts';
import { Stores } from './stores.ts';
import { Trials } from './trial.ts';

/** The source of a hub with no supervisor. `inline` is for trials, as `TrialSetup` describes it. */
export async function followHere(
  hub: Linker,
  { store, trial }: { store?: StoreOptions; trial?: TrialOptions },
  inline?: object,
): Promise<GuidedSource> {
  const holder = new HeldSite(trial?.timeout);
  const trials = new Trials({ root: hub.root, options: inline }, trial);
  let hasWarned = false;
  const swapped = (): void => {
    if (!hasWarned)
      warn(
        'Replaced code stays in this process, timers included. "esmx start --workers 1" ends it.',
      );
    hasWarned = true;
  };
  const parts = { hub, stores: new Stores(hub, store), trials, holder, stages: holder.stages };
  return new GuidedSource(holder, await Follower.start(parts, { swapped }));
}

import type { Deferrals } from '../data/deferred.ts';
import type { Reporter } from '../reporter.ts';
import type { Router } from '../router.ts';
import type { RouterOptions } from '../types/options.ts';
import type { Arrival } from './arrival.ts';
import type { Lookup } from './lookup.ts';

/** What every view of one router calls on. */
export interface ViewHost {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly progress: { readonly isReady: boolean };
  readonly reporter: Reporter;
  readonly deferrals: Deferrals;
  readonly arrival: Arrival;
  readonly lookup: Lookup;
  /** On a server. */
  readonly request: { readonly signal: AbortSignal } | undefined;
}

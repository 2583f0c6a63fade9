import { EsmxError } from '@esmx/import';
import type { App } from './app.ts';
import type { COMMAND } from './command.ts';
import type { EsmxOptions } from './config/options.ts';
import { diagnose } from './diagnostics.ts';
import type { Esmx } from './esmx.ts';
import type { Linker } from './site/links.ts';
import type { Site, SiteSource } from './site/site.ts';

/** What the parts of core share about one `Esmx`, kept off the object that users see. */
export interface State {
  readonly options: EsmxOptions;
  /** Makes the `Esmx` of a linked module. */
  readonly open: (options: EsmxOptions) => Esmx;
  /** In dev: the one module to compile, inside a hub that is otherwise prebuilt. */
  focus?: Linker;
  command?: COMMAND;
  sites?: SiteSource;
  app?: App;
  dev?: DevHooks;
  /** The server has been told to stop, so it no longer reports ready. */
  isDraining?: boolean;
}

/** Where a dev session takes part in rendering. */
export interface DevHooks {
  /** The tag of the script that brings updates and errors to a page. */
  clientTag(nonce: string, used: Set<ImportMeta>): string;
  /** Reports a failed request, and returns the page to answer it with. */
  errorPage(error: unknown): string;
  /** Shows an error from outside the session, which only a new session mends. */
  showProblem(error: unknown): void;
}

const states = new WeakMap<Esmx, State>();

export function createState(esmx: Esmx, options: EsmxOptions, open: State['open']): State {
  const state = { options, open };
  states.set(esmx, state);
  return state;
}

export function stateOf(esmx: Esmx): State {
  return states.get(esmx) as State;
}

export function currentSite(esmx: Esmx): Site {
  const site = stateOf(esmx).sites?.current;
  if (site) return site;
  throw new EsmxError(diagnose.notReady('The composition', 'esmx.init() or esmx.build()'));
}

export async function settledSite(esmx: Esmx): Promise<Site> {
  return stateOf(esmx).sites?.settled?.() ?? currentSite(esmx);
}

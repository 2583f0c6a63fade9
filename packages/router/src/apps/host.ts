import type { Deferrals } from '../data/deferred.ts';
import type { Reporter } from '../reporter.ts';
import type { Router } from '../router.ts';
import type { AppView, EmbedOptions } from '../types/app.ts';
import type { RouterOptions } from '../types/options.ts';
import type { Arrival } from './arrival.ts';
import type { Cast } from './cast.ts';
import type { Lookup } from './lookup.ts';

/** Takes what an app hands over on the server, besides its HTML. */
export interface Outbox {
  head: AppView['head'];
  carry(key: string, read: () => unknown): void;
  portal(target: string, html: string): void;
  /** Keeps a widget, which `make` makes from the id that it is to have. */
  embed(make: (id: string) => AppView, options: EmbedOptions): AppView;
}

/** The request, on a server. */
export interface ServerSide {
  readonly signal: AbortSignal;
  readonly nonce: string | undefined;
  outboxOf(view: AppView): Outbox;
}

/** What every view of one router calls on. */
export interface ViewHost {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly progress: { readonly isReady: boolean };
  readonly reporter: Reporter;
  readonly deferrals: Deferrals;
  readonly lookup: Lookup;
  readonly cast: Cast;
  /** For the router of a document, as opposed to a server's or a layer's. */
  readonly arrival: Arrival | undefined;
  readonly server: ServerSide | undefined;
}

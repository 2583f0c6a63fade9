import type { Loaders } from '../data/loaders.ts';
import type { Page } from '../data/page.ts';
import type { History } from '../history/history.ts';
import type { Resolver } from '../matcher/resolver.ts';
import type { Route } from '../matcher/route.ts';
import type { Reporter } from '../reporter.ts';
import type { Router } from '../router.ts';
import type { RouteHandleHook } from '../types/location.ts';
import type { RouterOptions } from '../types/options.ts';
import type { Guards } from './guards.ts';
import type { Display, Exit, Responder, Screen } from './ports.ts';
import type { Progress } from './progress.ts';

/** The parts that navigations call on. Each owns its state, and is changed only by its verbs. */
export interface Crew {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly resolver: Resolver;
  readonly history: History;
  readonly progress: Progress;
  readonly guards: Guards;
  readonly loaders: Loaders;
  readonly reporter: Reporter;
  readonly display: Display;
  readonly exit: Exit | undefined;
  readonly screen: Screen | undefined;
  readonly responder: Responder | undefined;
}

/** What a navigation is for, besides its type. */
export interface Purpose {
  /** Loads the current page's data again, without guards or a history entry. */
  readonly isRefresh?: boolean;
  /** The visitor asked for it from an error view. */
  readonly isRetry?: boolean;
  /** What a `pushLayer` does once the guards have passed. */
  readonly open?: RouteHandleHook;
}

/** A navigation, as its steps see it. */
export interface Trip {
  readonly crew: Crew;
  readonly purpose: Purpose;
  readonly from: Route | null;
  readonly to: Route;
  /** What is being loaded for `to`. */
  readonly page: Page;
  /** Whether `to` lies outside the router's base. */
  readonly isOutside: boolean;
  /** Whether it only loads the page on view again. A redirect makes it an ordinary one. */
  readonly staysPut: boolean;
  readonly isOvertaken: boolean;
  /** As the promise, but rejects as soon as the navigation is overtaken. */
  wait<Value>(promise: PromiseLike<Value>): Promise<Value>;
}

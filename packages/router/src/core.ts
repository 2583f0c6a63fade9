import type { Stage } from './apps/stage.ts';
import type { Load } from './data/loaders.ts';
import type { History } from './history/history.ts';

import type { Matcher } from './matcher/matcher.ts';
import type { Route } from './route.ts';
import type { Router } from './router.ts';
import type { RouteConfirmHook, RouteErrorHook, RouteNotifyHook } from './types/location.ts';
import type { RouterOptions } from './types/options.ts';

/** Where a page broke. The matched routes before `index` are still shown. */
export interface Failure {
  readonly index: number;
  readonly status: number;
  /** The app that begins at `index` cannot run, so an app around it shows the error. */
  readonly fatal?: boolean;
  readonly error?: unknown;
}

/** A route with all that was loaded for it. */
export interface Page {
  readonly route: Route;
  /** By position in `route.matched`. */
  readonly loads: (Load | undefined)[];
  failure?: Failure;
}

/** The navigation under way. */
export interface Navigation {
  to: Route;
  task: string;
  /** Set while it waits, to make it reject at once. */
  cancel?: () => void;
}

/** What a layer's router knows of the one that opened it. */
export interface LayerLink {
  readonly parent: Core;
  readonly guard: RouteConfirmHook;
  close(data?: unknown): void;
}

/** The private state of one router, which its parts share. */
export interface Core {
  readonly router: Router;
  readonly options: RouterOptions;
  readonly origin: string;
  /** The base's path, with its last slash. */
  readonly prefix: string;
  readonly matcher: Matcher;
  readonly history: History;
  readonly layer?: LayerLink;
  readonly beforeEach: RouteConfirmHook[];
  readonly beforeResolve: RouteConfirmHook[];
  readonly afterEach: RouteNotifyHook[];
  readonly onError: RouteErrorHook[];
  /** On a server: tells the process of an error, whoever else hears of it. */
  readonly observeError: (error: unknown, req?: unknown) => void;
  readonly listeners: (() => void)[];
  /** Run by `destroy`. */
  readonly cleanups: (() => void)[];
  stage: Stage;
  page?: Page;
  pending?: Navigation;
  /** The first navigation has ended, well or not. */
  ready?: boolean;
  destroyed?: boolean;
  prefetched?: Map<string, Load>;
  /** An import failed on first load, so loading the document again would not help. */
  importsFail?: boolean;
  /** In a browser's history mode: shows a page, with its head, scroll and announcement. */
  present?: (show: () => void, page: Page, from: Route | null, moved: boolean) => Promise<void>;
}

export const inBrowser = (): boolean => typeof document === 'object';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

export const ignore = (): void => {};

/** Adds to a list of hooks and returns the remover. */
export function register<Hook>(hooks: Hook[], hook: Hook): () => void {
  let present = true;
  hooks.push(hook);
  return () => {
    if (present) hooks.splice(hooks.indexOf(hook) >>> 0, 1);
    present = false;
  };
}

/** Calls every hook; one that throws does not keep the others from running. */
export function emit<Args extends unknown[]>(
  hooks: ((...args: Args) => void)[],
  ...args: Args
): void {
  for (const hook of [...hooks]) {
    try {
      hook(...args);
    } catch (error) {
      console.error(error);
    }
  }
}

/** Tells `onError`, or the console if nobody listens. */
export function report(
  core: Core,
  error: unknown,
  to: Route = core.router.route,
  from: Route | null = null,
): void {
  core.observeError(error, core.options.req);
  if (core.onError.length) emit(core.onError, error, to, from);
  else if (core.layer) report(core.layer.parent, error, to, from);
  else console.error(error);
}

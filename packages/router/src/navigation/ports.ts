// What navigation asks of the rooms above it, which it may not import.
import type { Frameworks } from '../data/components.ts';
import type { Page } from '../data/page.ts';
import type { Route } from '../matcher/route.ts';
import type { Outcome } from './outcome.ts';
import type { Step } from './steps.ts';
import type { Trip } from './trip.ts';

/** The apps. */
export interface Display extends Frameworks {
  /** Before the first page loads: the server's data for it, if the server rendered it. */
  adopt(page: Page): unknown[] | undefined;
  show(page: Page, isFirst: boolean): void;
}

export interface Change {
  readonly page: Page;
  readonly from: Route | null;
  /** False when the page on view was only loaded again. */
  readonly moved: boolean;
}

/** The visitor's window. Only the router that owns the browser's history has it. */
export interface Screen {
  /** Resolves once the server's HTML is all there. */
  parsed(): Promise<void>;
  /** Calls `show`, and sees to the head, scrolling and screen readers. Resolves once on screen. */
  present(change: Change, show: () => void): Promise<void>;
  /** For when routes may have been added, which may have `isolateStyles`. */
  noteRoutes(): void;
  /** Loads `to` as a new document if that may mend a failed import, and says whether it does. */
  reloadFor(error: unknown, to: Route, isRetry: boolean): boolean;
}

/** The request, on a server. */
export interface Responder {
  /** Runs a step, unless the response is settled by a redirect or by the request's deadline. */
  take(step: Step, trip: Trip): Outcome | Promise<Outcome>;
  /** Puts a route's status on the response; with a `location`, as a redirect. */
  respond(route: Route, location?: string): void;
}

/** Where the default `fallback` sends a URL that is not ours to show. */
export interface Exit {
  leave(to: Route, href: string): void;
}

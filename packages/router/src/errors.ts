import type { Route } from './matcher/route.ts';

/** The base of every error that a navigation rejects with. */
export class RouteError extends Error {
  override name = 'RouteError';
  declare readonly code: string;
  declare readonly to: Route;
  declare readonly from: Route | null;
  /** The HTTP status to answer with, where the request is at fault. */
  declare readonly status?: number;

  constructor(message: string, code: string, to: Route, from: Route | null = null) {
    super(message);
    this.code = code;
    // Not enumerable: a logged error would otherwise print the whole request, cookies included.
    Object.defineProperties(this, { to: { value: to }, from: { value: from } });
  }
}

/** A newer navigation overtook this one. */
export class RouteTaskCancelledError extends RouteError {
  override name = 'RouteTaskCancelledError';
  declare readonly taskName: string;

  constructor(taskName: string, to: Route, from: Route | null = null) {
    super(
      `Navigation to ${to.path} was cancelled in ${taskName}`,
      'ROUTE_TASK_CANCELLED',
      to,
      from,
    );
    this.taskName = taskName;
  }
}

/** A guard or a handler threw. */
export class RouteTaskExecutionError extends RouteError {
  override name = 'RouteTaskExecutionError';
  declare readonly taskName: string;
  declare readonly originalError: Error;

  constructor(taskName: string, to: Route, from: Route | null = null, originalError?: unknown) {
    const cause = toError(originalError);
    super(
      `Navigation to ${to.path} failed in ${taskName}: ${cause.message}`,
      'ROUTE_TASK_EXECUTION_ERROR',
      to,
      from,
    );
    this.taskName = taskName;
    this.originalError = this.cause = cause;
  }
}

/** A guard returned `false`. */
export class RouteNavigationAbortedError extends RouteError {
  override name = 'RouteNavigationAbortedError';
  override readonly status = 403;
  declare readonly taskName: string;

  constructor(taskName: string, to: Route, from: Route | null = null) {
    super(
      `Navigation to ${to.path} was aborted in ${taskName}`,
      'ROUTE_NAVIGATION_ABORTED',
      to,
      from,
    );
    this.taskName = taskName;
  }
}

/** Redirects lead back to where they began, or go on for more than 32 hops. */
export class RouteSelfRedirectionError extends RouteError {
  override name = 'RouteSelfRedirectionError';

  constructor(fullPath: string, to: Route, from: Route | null = null) {
    super(
      `Navigation to ${fullPath} redirects to itself or more than 32 times`,
      'ROUTE_SELF_REDIRECTION',
      to,
      from,
    );
  }
}

/** Bit flags for `isNavigationFailure`. This router never reports `duplicated`: it replaces. */
export const NavigationFailureType = {
  aborted: 4,
  cancelled: 8,
  duplicated: 16,
  ABORTED: 4,
  CANCELLED: 8,
  DUPLICATED: 16,
} as const;

/** Whether a navigation was aborted or cancelled, as opposed to broken. */
export function isNavigationFailure(
  error: unknown,
  type = 12,
): error is RouteNavigationAbortedError | RouteTaskCancelledError {
  return Boolean(
    (type & 4 && error instanceof RouteNavigationAbortedError) ||
      (type & 8 && error instanceof RouteTaskCancelledError),
  );
}

export function toError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

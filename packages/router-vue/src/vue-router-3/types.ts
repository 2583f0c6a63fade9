// What the bridge uses of vue-router 3. It imports none, and so works on any app's own copy.
export type RawLocation = string | { replace?: boolean };

export interface Route {
  readonly fullPath: string;
  readonly redirectedFrom?: string;
  readonly matched: readonly object[];
  readonly meta?: { statusCode?: number };
}

/** A failure has one of vue-router's numbers as its `type`. */
export type Failure = Error & { _isRouter?: boolean; type?: number };
export type OnComplete = (route: Route) => void;
export type OnAbort = (failure: Failure) => void;

export interface History {
  router: VueRouter;
  base: string;
  current: Route;
  readyCbs: unknown[];
  readyErrorCbs: unknown[];
  errorCbs: unknown[];
  push(location: RawLocation, onComplete?: OnComplete, onAbort?: OnAbort): void;
  replace(location: RawLocation, onComplete?: OnComplete, onAbort?: OnAbort): void;
  go(delta: number): void;
  getCurrentLocation(): string;
  transitionTo(location: RawLocation, onComplete?: OnComplete, onAbort?: OnAbort): void;
  confirmTransition(route: Route, onComplete: OnComplete, onAbort: OnAbort): void;
}

export interface Position {
  x?: number;
  y?: number;
  selector?: string;
  offset?: { x?: number; y?: number };
  behavior?: ScrollBehavior;
}

export interface VueRouter {
  mode: string;
  history: History;
  beforeHooks: unknown[];
  resolveHooks: unknown[];
  afterHooks: unknown[];
  options: {
    scrollBehavior?(to: Route, from: Route, saved: Position | null): unknown;
  };
  match(location: RawLocation, current?: Route): Route;
}

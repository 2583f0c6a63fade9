import type { Diagnostic, Env } from '@esmx/import';
import type { RenderContext, RenderContextOptions } from '../render/render-context.ts';
import type { Middleware } from '../serve/middleware.ts';
import type { BuildPlan, BuildResult } from './plan.ts';

/** What a builder returns from `devApp`. */
export interface App {
  middleware: Middleware;
  render(options?: RenderContextOptions): Promise<RenderContext>;
  /** Writes the artifact that the plan describes, or throws an `EsmxError`. */
  build?(plan: BuildPlan): Promise<BuildResult>;
  /** Like `build`, and again on each change, until the returned function is called. */
  watch?(plan: BuildPlan, listener: WatchListener): Promise<() => Promise<void>>;
  /** A script that dev pages run before any module. Equal scripts run once. */
  preamble?: string;
  destroy?(): unknown;
}

export interface WatchListener {
  /** A side's output is out of date. */
  invalid(env: Env): void;
  /**
   * A side is written, or has problems. On the client, `hash` is passed on to open pages, for the
   * builder's own code there to update to; without one, pages reload.
   */
  done(env: Env, result: { problems: Diagnostic[]; hash?: string }): void;
  /**
   * The builder has endpoints of its own. A request for no file of the site goes there first, with
   * its path after `url`. The status 421 passes it on.
   */
  serves?(url: string): void;
}

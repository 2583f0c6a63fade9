import type { Site } from '../site/site.ts';
import type { SiteSource } from '../site/source.ts';
import type { Badge } from './badge.ts';

/** What one render is made against. It keeps this to its end, whatever is deployed meanwhile. */
export interface Scene {
  readonly site: Site;
  readonly source: SiteSource;
  /** The texts that stand for the base in its HTML. */
  readonly placeholders: readonly string[];
  readonly badge?: Badge;
}

/** What a stage changes for one visitor. With no `site`, the page is of the current one. */
export type Staging = Partial<Pick<Scene, 'site' | 'badge'>>;

/**
 * `new RenderContext(esmx)`, `createMiddleware(esmx)` and `createApp(esmx)` are given nothing but an
 * `Esmx`, and find what they need under this key. Core itself never goes that way. The key is
 * registered because a builder may be installed with another copy of core.
 */
export const SERVING = Symbol.for('esmx.serving');

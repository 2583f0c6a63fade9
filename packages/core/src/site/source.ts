import { type Diagnostic, EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import type { Standing } from './lineup.ts';
import type { FileAddress, PublicFile } from './public-files.ts';
import type { Site } from './site.ts';
import type { OpenStage } from './stages.ts';

/** Where requests get their site: compilers in dev, artifacts and stores in production. */
export interface SiteSource {
  /** The newest site that linked. */
  readonly current: Site | undefined;
  /** By module, the release that it comes from, for those that come from a store. */
  readonly releases: Record<string, string>;
  /** Why a store's current releases are not the live ones. */
  readonly problems: readonly Diagnostic[];
  /** In production: those problems, with what `publish --wait` needs to know. */
  readonly standing?: Standing;
  /** The stores' stages, while there are any. */
  readonly stages?: readonly OpenStage[];
  /** The site to render with, or why there is none. A source that can make one wait gives a promise. */
  settled(): Site | Promise<Site>;
  /** Links again. If that fails it throws, and `current` stays. */
  reload(): Promise<void>;
  close(): Promise<void>;
  /** Looks in other releases for a file that `current` lacks. */
  findFile?(address: FileAddress): Promise<PublicFile | undefined> | undefined;
  /** Markup for each page, before its entry. `used` tells one render from another. */
  pageTags?(nonce: string, used: Set<ImportMeta>): string;
  /** Reports a failed request in place of the log, and returns the page to answer it with. */
  errorPage?(error: unknown): string;
}

/** The site of a source, for a caller that cannot wait. */
export function currentSite({ current }: SiteSource): Site {
  if (current) return current;
  throw new EsmxError(diagnose.notReady('The composition', 'esmx.init() or esmx.build()'));
}

/** A site that never changes, such as a build's. Without one, it stands for "not ready". */
export class FixedSource implements SiteSource {
  readonly current: Site | undefined;
  readonly releases = {};
  readonly problems = [];

  constructor(site?: Site) {
    this.current = site;
  }

  settled(): Site {
    return currentSite(this);
  }

  async reload(): Promise<void> {
    throw new EsmxError(diagnose.notReady('Reloading', "esmx.init('start')"));
  }

  async close(): Promise<void> {}
}

/** Holds a module's source, as its middleware is made before there is one and outlives it. */
export class SourceSlot {
  #source: SiteSource = new FixedSource();

  get source(): SiteSource {
    return this.#source;
  }

  use(source: SiteSource): void {
    this.#source = source;
  }

  async close(): Promise<void> {
    await this.#source.close();
    this.#source = new FixedSource();
  }
}

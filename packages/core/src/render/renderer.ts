import { EsmxError } from '@esmx/import';
import type { Esmx } from '../esmx.ts';
import { renderTimings } from '../report/channels.ts';
import { diagnose } from '../report/diagnostics.ts';
import { telemetry } from '../report/telemetry.ts';
import type { Site } from '../site/site.ts';
import { currentSite, type SourceSlot } from '../site/source.ts';
import { track } from '../site/tracking.ts';
import { Account } from './account.ts';
import type { Badge } from './badge.ts';
import { placeholdersOf } from './base.ts';
import type { Limits } from './limits.ts';
import { RenderContext, type RenderContextOptions } from './render-context.ts';
import type { Scene, Staging } from './scene.ts';
import { tracePage } from './spans.ts';

/** Runs the server entry of whichever site is current. */
export class Renderer {
  /** Only passed on, as `rc.esmx`. */
  readonly #esmx: Esmx;
  readonly #sites: SourceSlot;
  readonly #placeholder: string | false | undefined;
  readonly #limits: Limits;

  constructor(
    esmx: Esmx,
    sites: SourceSlot,
    basePathPlaceholder: string | false | undefined,
    limits: Limits,
  ) {
    this.#limits = limits;
    this.#esmx = esmx;
    this.#sites = sites;
    this.#placeholder = basePathPlaceholder;
  }

  scene(site: Site = currentSite(this.#sites.source), badge?: Badge): Scene {
    const placeholders = placeholdersOf(site.placeholders, this.#placeholder);
    return { site, source: this.#sites.source, placeholders, badge };
  }

  /** Not `async`: where requests are tracked, every promise has its price. */
  render(options?: RenderContextOptions, staging?: Staging): Promise<RenderContext> {
    try {
      const site = staging?.site ?? this.#sites.source.settled();
      if (site instanceof Promise) return site.then((settled) => this.#render(settled, options));
      return this.#render(site, options, staging?.badge);
    } catch (error) {
      return Promise.reject(error);
    }
  }

  #render(site: Site, options?: RenderContextOptions, badge?: Badge): Promise<RenderContext> {
    const rc = new RenderContext(this.#esmx, options, this.scene(site, badge));
    const account = new Account(rc, site);
    const sdk = telemetry();
    return sdk ? tracePage(sdk, account, () => this.#run(site, rc)) : this.#run(site, rc);
  }

  #run(site: Site, rc: RenderContext): Promise<RenderContext> {
    return this.#limits.apply(rc, site.stage, () =>
      site.entry
        ? runEntry(site, site.entry, rc)
        : site.loadEntry().then((entry) => runEntry(site, entry, rc)),
    );
  }
}

function runEntry(site: Site, entry: NonNullable<Site['entry']>, rc: RenderContext): unknown {
  const handle = entry[rc.entryName];
  if (typeof handle !== 'function') {
    const offered = Object.keys(entry).filter((name) => typeof entry[name] === 'function');
    throw new EsmxError(diagnose.noEntry(site.main, rc.entryName, offered));
  }
  const began = renderTimings.hasSubscribers && performance.now();
  const result = track(rc.importMetaSet, () => handle(rc));
  if (!began) return result;
  return Promise.resolve(result).then(() =>
    renderTimings.publish({ duration: performance.now() - began, rc }),
  );
}

import { EsmxError } from '@esmx/import';
import type { Esmx } from '../esmx.ts';
import { renderTimings } from '../report/channels.ts';
import { diagnose } from '../report/diagnostics.ts';
import type { Site } from '../site/site.ts';
import { currentSite, type SourceSlot } from '../site/source.ts';
import { placeholdersOf } from './base.ts';
import { Limits } from './limits.ts';
import { RenderContext, type RenderContextOptions } from './render-context.ts';
import type { Scene } from './scene.ts';
import { track } from './tracking.ts';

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
    limits = new Limits(),
  ) {
    this.#limits = limits;
    this.#esmx = esmx;
    this.#sites = sites;
    this.#placeholder = basePathPlaceholder;
  }

  scene(site: Site = currentSite(this.#sites.source)): Scene {
    const placeholders = placeholdersOf(site.placeholders, this.#placeholder);
    return { site, source: this.#sites.source, placeholders };
  }

  async render(options?: RenderContextOptions): Promise<RenderContext> {
    const settled = this.#sites.source.settled();
    const site = settled instanceof Promise ? await settled : settled;
    const rc = new RenderContext(this.#esmx, options, this.scene(site));
    return await this.#limits.apply(rc, () => this.#runEntry(site, rc));
  }

  async #runEntry(site: Site, rc: RenderContext): Promise<RenderContext> {
    const entry = site.entry ?? (await site.loadEntry());
    const handle = entry[rc.entryName];
    if (typeof handle !== 'function') {
      const offered = Object.keys(entry).filter((name) => typeof entry[name] === 'function');
      throw new EsmxError(diagnose.noEntry(site.main, rc.entryName, offered));
    }
    const began = renderTimings.hasSubscribers && performance.now();
    await track(rc.importMetaSet, () => handle(rc));
    if (began) renderTimings.publish({ duration: performance.now() - began, rc });
    return rc;
  }
}

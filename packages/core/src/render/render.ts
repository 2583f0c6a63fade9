import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import type { Esmx } from '../esmx.ts';
import { renderTimings } from '../operate/timings.ts';
import { currentSite, stateOf } from '../state.ts';
import { RenderContext, type RenderContextOptions } from './render-context.ts';
import { track } from './tracking.ts';

/** Runs the server entry of the current site. */
export async function render(esmx: Esmx, options?: RenderContextOptions): Promise<RenderContext> {
  const { sites } = stateOf(esmx);
  if (sites?.settled) await sites.settled();
  // With no await between them, these two hold the same site.
  const site = currentSite(esmx);
  const rc = new RenderContext(esmx, options);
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

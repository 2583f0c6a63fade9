import { channel } from 'node:diagnostics_channel';
import type { Annex } from './annex.ts';
import { tagsIn } from './head.ts';
import { loosePortal, placePortals } from './portals.ts';

/** Whoever sends the page, as Esmx's core does, runs each `finish` on the whole document. */
const documents = channel('esmx:document');

/** For a hub that has not printed `renderHead()` after rendering, or has a title of its own. */
function withHead(html: string, { head }: Annex): string {
  const end = head.length ? html.search(/<\/head\s*>/i) : -1;
  if (end < 0) return html;
  let before = html.slice(0, end);
  const missing = head.filter((tag) => !before.includes(tag.html));
  const named = head.filter(({ identity }) => identity);
  for (const tag of named.length ? tagsIn(before) : []) {
    const isReplaced =
      named.some(({ identity }) => identity === tag.identity) &&
      !tag.html.includes(' data-esmx-of="');
    if (isReplaced) before = before.replace(tag.html, '');
  }
  return before + missing.map((tag) => tag.html).join('') + html.slice(end);
}

/** Moves portals from the end of the root element to targets in the hub's own template. */
function withPortals(html: string, { portals }: Annex): string {
  let result = html;
  for (const target of new Set(portals.map((portal) => portal.target))) {
    const own = portals.filter((portal) => portal.target === target);
    if (!own.every((portal) => result.includes(loosePortal(portal)))) continue;
    const without = own.reduce((text, portal) => text.replace(loosePortal(portal), ''), result);
    result = placePortals(without, target, own) ?? result;
  }
  return result;
}

/** Asks to have the last word on the document, of which the router writes only a part. */
export function offerToDocument(annex: Annex): void {
  if (!annex.head.length && !annex.portals.length) return;
  documents.publish({ finish: (html: string) => withHead(withPortals(html, annex), annex) });
}

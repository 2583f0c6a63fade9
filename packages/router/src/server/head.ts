import { identityOf, type MergedHead } from '../data/head.ts';
import type { HeadAttributes } from '../types/config.ts';
import { nonceAttribute, tagHtml, titleHtml } from './html.ts';

/** One element of what an app gave for the head. */
export interface AppTag {
  readonly html: string;
  /** Set for tags of which a page has only one. */
  readonly identity?: string;
}

export const TITLE = 'title';

const ATTRIBUTES = `(?:"[^"]*"|'[^']*'|[^"'>])*`;
/** A comment, an element with content, a lone tag, or whatever else. */
const PIECE = new RegExp(
  `<!--.*?-->|<(title|style|script|noscript|template)(?=[\\s>])(${ATTRIBUTES})>.*?</\\1\\s*>|<([a-z]+)(${ATTRIBUTES})>|<?[^<]+`,
  'gis',
);
const ATTRIBUTE = /([^\s=/]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

/** As `matchAll`, which would copy the pattern each time and take several times as long. */
function matchesIn(text: string, pattern: RegExp): RegExpExecArray[] {
  const matches: RegExpExecArray[] = [];
  for (let match = pattern.exec(text); match; match = pattern.exec(text)) matches.push(match);
  return matches;
}

function attributesIn(text: string): HeadAttributes {
  const attributes: Record<string, string> = {};
  for (const [, name = '', double, single, bare] of matchesIn(text, ATTRIBUTE)) {
    attributes[name.toLowerCase()] = double ?? single ?? bare ?? '';
  }
  return attributes;
}

function identityIn(name: string, attributes: string): string | undefined {
  if (name === TITLE) return TITLE;
  // Most of a head is links to files, which are not worth parsing.
  const mayHaveOne = name === 'meta' || attributes.includes('canonical');
  return mayHaveOne ? identityOf(name, attributesIn(attributes)) : undefined;
}

function needsNonce(name: string, { rel = '', as = '', nonce }: HeadAttributes): boolean {
  const isCode = /stylesheet|modulepreload/.test(rel) || as === 'style' || as === 'script';
  return nonce === undefined && (name === 'style' || name === 'script' || isCode);
}

/** Splits an app's HTML into tags. They get the nonce, and those that describe the page its `owner`. */
export function tagsIn(html: string, owner?: string, nonce?: string): AppTag[] {
  return matchesIn(html, PIECE).flatMap((match): AppTag | [] => {
    const [piece] = match;
    const name = (match[1] ?? match[3])?.toLowerCase();
    if (!name) return piece.trim() ? { html: piece } : [];
    const attributes = match[2] ?? match[4] ?? '';
    const identity = identityIn(name, attributes);
    const added =
      (identity && owner ? ` data-esmx-of="${owner}"` : '') +
      (nonce && needsNonce(name, attributesIn(attributes)) ? nonceAttribute(nonce) : '');
    if (!added) return { html: piece, identity };
    // At the end of the opening tag, but before a slash that closes it.
    const opening = `<${name}${attributes}`.replace(/(?<=["'\s])\/$/, '').length;
    return { html: piece.slice(0, opening) + added + piece.slice(opening), identity };
  });
}

/** The routes' tags, less those that an app has its own of, and then the apps'. */
export function headHtml({ title, tags }: MergedHead, ofApps: readonly AppTag[]): string {
  const isFree = (identity?: string): boolean =>
    !identity || !ofApps.some((tag) => tag.identity === identity);
  let html = title !== undefined && isFree(TITLE) ? titleHtml(title) : '';
  for (const tag of tags) if (isFree(tag.identity)) html += tagHtml(tag);
  for (const tag of ofApps) html += tag.html;
  return html;
}

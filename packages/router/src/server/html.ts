import type { HeadTag } from '../data/head.ts';

// `[` too, so that text never spells the placeholder which the base is put in for.
export const escapeHtml = (text: unknown): string =>
  `${text}`.replace(/[&<>"]|\[(?=\[\[_)/g, (char) => `&#${char.charCodeAt(0)};`);

/** The URL of an imported image begins with the placeholder, and there it must stay one. */
const escapeValue = (text: unknown): string =>
  escapeHtml(text).replace(/^&#91;(?=\[\[\w+\]\]\]\/)/, '[');

export const nonceAttribute = (nonce: string | undefined): string =>
  nonce ? ` nonce="${escapeHtml(nonce)}"` : '';

export const titleHtml = (title: string): string =>
  `<title data-esmx-head>${escapeHtml(title)}</title>`;

export function tagHtml({ name, attributes }: HeadTag): string {
  const text = attributes.map(([key, value]) => ` ${key}="${escapeValue(value)}"`).join('');
  return `<${name}${text} data-esmx-head>`;
}

export interface Marked {
  readonly value: string;
  /** Where the element's opening tag begins, and where its content does. */
  readonly start: number;
  readonly inside: number;
}

/** Finds the elements that carry an attribute. Text that only looks like one is passed over. */
export function findMarked(html: string, attribute: string): Marked[] {
  const needle = ` ${attribute}="`;
  const found: Marked[] = [];
  for (let at = html.indexOf(needle); at >= 0; at = html.indexOf(needle, at + 1)) {
    const start = html.lastIndexOf('<', at);
    const inside = html.indexOf('>', start) + 1;
    const from = at + needle.length;
    if (start >= 0 && inside > at)
      found.push({ value: html.slice(from, html.indexOf('"', from)), start, inside });
  }
  return found;
}

/** The whole of a marked `div`. */
export function cutOut(html: string, { start, inside }: Marked): string {
  const tags = /<(\/?)div[\s>]/g;
  tags.lastIndex = inside;
  let depth = 1;
  for (let tag = tags.exec(html); tag; tag = tags.exec(html)) {
    depth += tag[1] ? -1 : 1;
    if (!depth) return html.slice(start, tags.lastIndex);
  }
  return '';
}

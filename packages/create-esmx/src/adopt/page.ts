import { type DefaultTreeAdapterTypes as Html, parse } from 'parse5';
import type { Note } from './startup.ts';

/** What a remote can take from the app's `index.html`. */
export interface Page {
  /** Its own module scripts, from the project's root. */
  scripts: string[];
  title: string | undefined;
  /** The id of the element that the app is mounted in. */
  mountId: string | undefined;
}

export const attributeOf = ({ attrs }: Html.Element, name: string): string | undefined =>
  attrs.find((each) => each.name === name)?.value;

export const childrenOf = (parent: Html.ParentNode | undefined): Html.Element[] =>
  (parent?.childNodes ?? []).filter((node) => 'tagName' in node);

export const contentOf = ({ childNodes }: Html.Element): string =>
  childNodes.map((node) => ('value' in node ? node.value : '')).join('');

function ownScript(tag: Html.Element): string | undefined {
  const src =
    tag.tagName === 'script' && attributeOf(tag, 'type') === 'module' && attributeOf(tag, 'src');
  if (!src || !URL.canParse(src, 'file:///')) return undefined;
  const { protocol, host, pathname } = new URL(src, 'file:///');
  return protocol === 'file:' && !host ? decodeURI(pathname.slice(1)) : undefined;
}

/** Every hub's page has these. */
const isUsual = (tag: Html.Element): boolean =>
  tag.tagName === 'noscript' ||
  (tag.tagName === 'meta' &&
    (attributeOf(tag, 'charset') !== undefined || attributeOf(tag, 'name') === 'viewport'));

/** Notes each tag that the hub's page will not have. */
export function readPage(file: string, html: string, note: Note): Page {
  const [root] = childrenOf(parse(html, { sourceCodeLocationInfo: true }));
  const [head, body] = childrenOf(root);
  const tags = [...childrenOf(head), ...childrenOf(body)];
  const title = tags.find(({ tagName }) => tagName === 'title');
  const holders = childrenOf(body).filter(
    (tag) => tag.tagName !== 'script' && attributeOf(tag, 'id'),
  );
  const mount =
    holders.find((tag) => /^(root|app)$/.test(attributeOf(tag, 'id') ?? '')) ?? holders[0];

  const styled = [root, body, mount].flatMap((tag) =>
    tag?.attrs.some(({ name }) => name !== 'lang' && name !== 'id') ? [tag] : [],
  );
  const lost = tags.filter(
    (tag) => tag !== title && tag !== mount && !isUsual(tag) && !ownScript(tag),
  );
  for (const tag of [...styled, ...lost]) {
    const at = tag.sourceCodeLocation?.startTag;
    const written = at && html.slice(at.startOffset, at.endOffset).replace(/\s+/g, ' ');
    if (written) note(`${file}:${at.startLine}`, `is not in the hub's page: ${written}`);
  }
  const text = title && contentOf(title).trim().replace(/\s+/g, ' ');
  // Both tools fill such a place in when they build.
  const isTemplate = /%\w+%|<%/.test(text ?? '');
  if (isTemplate) note(file, `has a title with a variable, which the remote does not get: ${text}`);
  return {
    scripts: tags.flatMap((tag) => ownScript(tag) ?? []),
    title: isTemplate ? undefined : text || undefined,
    mountId: mount && attributeOf(mount, 'id'),
  };
}

// The HTML and the inline scripts of what follows the shell in a streamed response.
import type { Message } from '../data/payload.ts';
import type { Annex } from './annex.ts';
import { nonceAttribute } from './html.ts';
import { hiddenPortal, loosePortal } from './portals.ts';
import { scriptJson } from './script-json.ts';

/**
 * Runs after each late piece. It moves the HTML into its placeholder, except into an app that
 * may be hydrating, which renders the section from its data. Then it tells the router.
 */
const DELIVER =
  '(function(m,id,app){var d=document,s=d.currentScript,q=self.__esmx=self.__esmx||[];' +
  "if(id){var h=s.previousElementSibling,p=d.querySelector('[data-esmx-await=\"'+id+'pending\"]');" +
  'if(p&&(app||!q.live))p.replaceWith.apply(p,h.childNodes);h.remove()}' +
  's.remove();m.forEach(function(x){q.push(x)})})';

/**
 * Runs before that, if the piece's apps gave anything for the rest of the document. Unless the
 * piece is no longer wanted, its tags go to the head, where a title replaces the one that is there.
 * If its HTML is going to be used, its portals go to the body, in place of earlier ones of its app.
 */
const DELIVER_ANNEX =
  '(function(id,app){var d=document,s=d.currentScript,b=s.previousElementSibling,h=b.previousElementSibling;' +
  "if(d.querySelector('[data-esmx-await=\"'+id+'pending\"]')){" +
  "var t=h.querySelector('title'),o=d.head.querySelector('title');" +
  'if(t){if(o&&!Object.keys(o).length)o.remove();d.head.prepend(t)}d.head.append.apply(d.head,h.childNodes);' +
  'if(app||!(self.__esmx||{}).live){var n=[].slice.call(b.children);b.replaceChildren();' +
  "n.forEach(function(e){d.querySelectorAll('[data-esmx-portal][data-esmx-of=\"'+e.dataset.esmxOf+'\"]').forEach(function(x){x.remove()})});" +
  'd.body.append.apply(d.body,n)}}h.remove();b.remove();s.remove()})';

/** HTML for a placeholder. */
export interface Content {
  /** That of an app's view, or of a promise. */
  readonly id: string;
  /** A whole app, as opposed to a section of one. */
  readonly isApp: boolean;
  readonly html: string;
  readonly annex: Annex | undefined;
}

function annexHtml({ id, isApp, annex }: Content, nonce: string): string {
  if (!annex?.head.length && !annex?.portals.length) return '';
  const head = annex.head.map((tag) => tag.html).join('');
  // A section's app has been sent before, and without scripts its portals would show twice.
  const portals = annex.portals.map(isApp ? loosePortal : hiddenPortal).join('');
  return `<div hidden>${head}</div><div>${portals}</div><script${nonce}>${DELIVER_ANNEX}("${id}",${isApp})</script>`;
}

export function pieceHtml(
  messages: Message[],
  given: string | undefined,
  content?: Content,
): string {
  if (!content && !messages.length) return '';
  const nonce = nonceAttribute(given);
  const { id = '', isApp = false } = content ?? {};
  const script = `<script${nonce}>${DELIVER}(${scriptJson(messages)},"${id}",${isApp})</script>`;
  if (!content) return script;
  // Without scripts the piece stays here, at the end of the page, and its fallback is hidden.
  const fallback = `<noscript><style${nonce}>[data-esmx-await="${id}pending"]{display:none}</style></noscript>`;
  return `${annexHtml(content, nonce)}${fallback}<div data-esmx-late>${content.html}</div>${script}`;
}

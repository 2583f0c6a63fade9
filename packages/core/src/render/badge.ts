import { PREVIEW } from '../site/stages.ts';
import { escapeHtml } from '../site/tags.ts';

/** What a page says to a visitor who has opened a stage's preview. */
export interface Badge {
  stage: string;
  /** Why the page is of the current site instead. */
  trouble?: string;
}

/** The value of the preview's query parameter that leaves it. */
export const LEAVE = 'off';

const OPENING = `<aside id="${PREVIEW}"`;

// `all` undoes the site's own rules, and an element with a nonce passes a policy that bars `style=`.
const STYLE = `#@,#@ *{all:unset}
#@{position:fixed;z-index:2147483647;left:12px;bottom:12px;box-sizing:border-box;display:flex;align-items:center;gap:12px;max-width:min(560px,100vw - 24px);padding:6px 6px 6px 14px;border-radius:18px;direction:ltr;background:#1c2333;color:#fff;font:13px/18px system-ui,sans-serif;overflow-wrap:anywhere;box-shadow:0 0 0 1px #fff5,0 2px 10px #0005}
#@[data-trouble]{background:#8a2c0d}
#@ b{font-weight:700}
#@ a{flex:none;padding:3px 10px;border-radius:12px;background:#fff;color:#1c2333;font-weight:600;cursor:pointer}
#@ a:focus-visible{outline:2px solid #fff;outline-offset:2px}
@media print{#@{display:none}}`.replaceAll('#@', `#${PREVIEW}`);

function markupOf({ stage, trouble }: Badge, nonce: string): string {
  const name = `<b>${escapeHtml(stage)}</b>`;
  const text = trouble
    ? `This is the current site, not the preview of ${name}. ${escapeHtml(trouble)}`
    : `Preview of ${name}`;
  const attributes = `lang="en" aria-label="Preview"${trouble ? ' data-trouble' : ''}`;
  const leave = `<a href="?${PREVIEW}=${LEAVE}" rel="nofollow">Leave preview</a>`;
  return `<style${nonce}>${STYLE}</style>${OPENING} ${attributes}><span>${text}</span> ${leave}</aside>`;
}

/** Puts the badge at the end of a document, once. A fragment or a feed stays as it is. */
export function withBadge(html: string, badge: Badge, nonce: string): string {
  const end = html.lastIndexOf('</body>');
  const isDocument = end >= 0 || /^\s*<(!doctype html|html)/i.test(html);
  if (!isDocument || html.includes(OPENING)) return html;
  const at = end < 0 ? html.length : end;
  return html.slice(0, at) + markupOf(badge, nonce) + html.slice(at);
}

import { escapeHtml, findMarked } from './html.ts';

/** HTML that an app has rendered for an element outside its own. */
export interface Portal {
  /** The id of the app's view. */
  readonly owner: string;
  /** A selector. */
  readonly target: string;
  readonly html: string;
}

/** Elements in which the parser would not leave a `div`. */
const HOLDS_NO_DIV =
  /^<(p|table|t(head|body|foot|r)|select|textarea|template|head|script|style|svg|g|img|input)\b/i;

function holder(name: 'div' | 'template', { owner, target, html }: Portal): string {
  return `<${name} data-esmx-of="${owner}" data-esmx-portal="${escapeHtml(target)}">${html}</${name}>`;
}

/** Apps hydrate the root element, and would stumble over what is not theirs. */
export const LIFT_PORTALS =
  "(function(s){var b=document.body;b.append.apply(b,s.parentNode.querySelectorAll('[data-esmx-portal]'));s.remove()})(document.currentScript)";

/** For the browser to put in place. It shows nothing until then. */
export const hiddenPortal = (portal: Portal): string => holder('template', portal);

/** A portal to the body shows wherever it stands. */
export const loosePortal = (portal: Portal): string =>
  portal.target === 'body' ? holder('div', portal) : hiddenPortal(portal);

/** `html` with the portals at the start of the element that their target names, if it has one. */
export function placePortals(html: string, target: string, portals: Portal[]): string | undefined {
  const element = /^#[\w-]+$/.test(target)
    ? findMarked(html, 'id').find(({ value }) => value === target.slice(1))
    : undefined;
  if (!element || HOLDS_NO_DIV.test(html.slice(element.start, element.inside))) return undefined;
  const content = portals.map((portal) => holder('div', portal)).join('');
  return html.slice(0, element.inside) + content + html.slice(element.inside);
}

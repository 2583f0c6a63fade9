import { respond } from '#server';
import { type Core, inBrowser } from '../core.ts';
import { hrefOf } from '../location.ts';
import type { Route } from '../route.ts';

/** The default `fallback`: leaves the URL to the browser, or redirects the request. */
export function leave(core: Core, to: Route): void {
  const href = hrefOf(core, to.url);
  if (core.options.res || !inBrowser()) respond(core, to, href);
  else if (!/^https?:/.test(to.url.href)) location.assign(href);
  else if (!to.isPush) location.replace(href);
  else {
    // With `noopener` there would be no telling whether the browser blocked the tab.
    const tab = window.open(href);
    if (tab) tab.opener = null;
    else location.assign(href);
  }
}

/**
 * A deploy may have removed a file that this document's import map names; a new document has the
 * new map. That document's first navigation never reloads, so there is no loop.
 */
export function reloadFor(core: Core, error: unknown, to: Route, retry: boolean): boolean {
  const unreachable = /imported module|module script|Loading (CSS )?chunk/i.test(`${error}`);
  if (!unreachable || !core.present) return false;
  if (!core.page) core.importsFail = true;
  if (core.importsFail && !retry) return false;
  const href = hrefOf(core, to.url);
  if (href === core.history.href('')) location.reload();
  else location[to.isPush ? 'assign' : 'replace'](href);
  return true;
}

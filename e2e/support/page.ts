import { test as base, expect } from '@playwright/test';

/** `complaints` holds the page's warnings and errors. A test that expects some empties it. */
export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
  complaints: ({}, use) => use([]),
  page: async ({ page, complaints }, use) => {
    page.on('pageerror', (error) => complaints.push(error.message));
    page.on('console', (message) => {
      const isIcon = message.location().url.endsWith('/favicon.ico');
      if (/warning|error/.test(message.type()) && !isIcon) complaints.push(message.text());
    });
    await use(page);
    expect(complaints).toEqual([]);
  },
});

/** A server entry's last statement: a whole page around the variable `html`. */
export const DOCUMENT = `rc.html = '<!doctype html><html><head><meta charset="utf-8">' +
  '<link rel="icon" href="data:,">' + rc.preload() + rc.css() + '</head><body><div id="app">' + html +
  '</div>' + rc.importmap() + rc.moduleEntry() + rc.modulePreload() + '</body></html>';`;

export function svg(colour) {
  return `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9H0" fill="${colour}"/></svg>`;
}

/** The URLs of a page's tags of one `rel`. */
export function linked(html, rel) {
  return [...html.matchAll(new RegExp(`<link rel="${rel}" href="([^"]+)"`, 'g'))].map(
    ([, url]) => url,
  );
}

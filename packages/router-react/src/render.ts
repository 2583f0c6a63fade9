import type { AppView } from '@esmx/router';
import { createElement, type ReactElement } from 'react';
import { renderToString } from 'react-dom/server';
import { renderWaiting } from './render-waiting.ts';

export { useServerAnchor } from './server-link.ts';

/** What React puts around a Suspense boundary, and at one that it gave up on. */
const BOUNDARY = '<!--$';
const UNFINISHED = '<!--$!-->';

/**
 * React writes the tags that it hoists before all else. An element around the app tells them from
 * the app's own, and unlike a sibling it leaves `useId` as it is in the browser.
 */
const FRAME = 'esmx-app-frame';
const [OPEN, CLOSE] = [`<${FRAME}>`, `</${FRAME}>`];

/**
 * By page, whether it may suspend. `renderToString` is much the faster, but cannot wait, and a
 * render that is thrown away has still fetched and filled caches. So it gets only the pages that
 * are known to have neither waited nor shown a boundary.
 */
const maySuspend = new WeakMap<object, boolean>();

/** One app's renders in one request. `build` makes its element, and `app` stands for its kind. */
export function createRender(
  view: AppView,
  build: () => ReactElement,
  app: object,
): () => string | Promise<string> {
  const identifierPrefix = `${view.id}-`;
  let element = createElement(FRAME, null, build());
  let isFirst = true;
  let hoisted = '';

  const unframe = (html: string): string => {
    const start = html.indexOf(OPEN);
    const end = html.lastIndexOf(CLOSE);
    const content = html.slice(start + OPEN.length, end) + html.slice(end + CLOSE.length);
    // Routers before 0.1.1 have no way to the head.
    if (!start || !view.head) return html.slice(0, start) + content;
    if (!hoisted) view.head(() => hoisted);
    hoisted = html.slice(0, start);
    return content;
  };

  return () => {
    const page = view.state.slots.findLast((slot) => slot.record)?.record ?? app;
    // A later render shows sections that the first has not told anything of.
    const learns = isFirst;
    isFirst = false;
    if (learns && maySuspend.get(page) === false) {
      const html = renderAtOnce(element, identifierPrefix);
      if (html) return unframe(html);
      maySuspend.delete(page);
      // The providers have seen a render that is not used, so new ones take their place.
      element = createElement(FRAME, null, build());
    }
    return renderWaiting(element, identifierPrefix, view).then(({ html, hasWaited }) => {
      if (learns)
        maySuspend.set(page, maySuspend.get(page) || hasWaited || html.includes(BOUNDARY));
      return unframe(html);
    });
  };
}

/** Undefined if anything suspended or threw. A real error comes again in the other renderer. */
function renderAtOnce(element: ReactElement, identifierPrefix: string): string | undefined {
  try {
    const html = renderToString(element, { identifierPrefix });
    // V8 stops at each first character of what it looks for, and HTML is full of `<`.
    return html.includes('$!-->') && html.includes(UNFINISHED) ? undefined : html;
  } catch {
    return undefined;
  }
}

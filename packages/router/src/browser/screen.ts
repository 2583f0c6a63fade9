import { findPayload, whenParsed } from '../data/handover.ts';
import { mergeHead } from '../data/head.ts';
import type { BrowserHistory } from '../history/browser.ts';
import { hasIsolatedRoutes } from '../matcher/entry.ts';
import type { Resolver } from '../matcher/resolver.ts';
import type { Route } from '../matcher/route.ts';
import type { Change, Screen } from '../navigation/ports.ts';
import { ignore } from '../platform.ts';
import type { Reporter } from '../reporter.ts';
import type { RouterOptions } from '../types/options.ts';
import { createAnnouncer } from './announcer.ts';
import { createTagWriter } from './head.ts';
import type { StyledParts } from './isolation.ts';
import { keepPositions, scrollFor } from './scroll.ts';
import { createTitleWriter } from './title.ts';

interface ScreenParts extends StyledParts {
  readonly options: RouterOptions;
  readonly history: BrowserHistory;
  readonly resolver: Resolver;
  readonly reporter: Reporter;
}

/** Frameworks render in microtasks. Frames stop in a hidden tab, hence the timer. */
const rendered = (): Promise<unknown> =>
  new Promise((done) => {
    requestAnimationFrame(done);
    setTimeout(done);
  });

/** An `async` entry script can run before the parser has reached the end of the server's HTML. */
async function parsed(): Promise<void> {
  if (!findPayload()?.textContent?.endsWith('\n')) await new Promise<void>(whenParsed);
}

function animates({ viewTransition }: RouterOptions, { page, from, moved }: Change): boolean {
  if (!from || !moved) return false;
  const isWanted =
    typeof viewTransition === 'function' ? viewTransition(page.route, from) : viewTransition;
  return !!isWanted && !matchMedia('(prefers-reduced-motion)').matches;
}

/** What to say of a new page. `titleBefore` tells whether the title is news. */
function describe(to: Route, titleBefore: string): string {
  const title = document.title === titleBefore ? '' : document.title;
  return title || document.querySelector('h1')?.textContent || to.path;
}

/** All that a change of page does to the document, besides the apps. */
export function createScreen(parts: ScreenParts, signal: AbortSignal): Screen {
  const { options, history, progress, resolver, reporter } = parts;
  const moveTo = keepPositions(history.key, signal);
  const writeTitle = createTitleWriter(signal);
  const writeTags = createTagWriter(signal);
  const announce = createAnnouncer(signal);
  /** An import failed on first load, so loading the document again would not help. */
  let importsFail = false;

  const present: Screen['present'] = (change, show) => {
    const { page, from } = change;
    const { route: to } = page;
    const saved = moveTo(history.key, to, from);
    const titleBefore = document.title;
    const isCurrent = (): boolean => progress.page === page;

    const update = async (): Promise<void> => {
      if (!isCurrent()) return;
      show();
      const { title, tags } = mergeHead(page, reporter);
      writeTitle(title, to.path);
      writeTags(tags);
      await rendered();
      await options.nextTick?.();
      if (!isCurrent() || !change.moved) return;
      scrollFor({ to, from, saved, isCurrent }, options).catch((error) => reporter.report(error));
      announce(from && to.path !== from.path ? describe(to, titleBefore) : undefined);
    };

    const transition = animates(options, change) && document.startViewTransition?.(update);
    if (!transition) return update();
    // A transition that is skipped rejects this, though the page has changed all the same.
    transition.ready.catch(ignore);
    return transition.updateCallbackDone;
  };

  // A deploy may have removed a file that this document's import map names; a new document has the
  // new map. That document's first navigation never reloads, so there is no loop.
  const reloadFor: Screen['reloadFor'] = (error, to, isRetry) => {
    if (!/imported module|module script|Loading (CSS )?chunk/i.test(`${error}`)) return false;
    if (!progress.page) importsFail = true;
    if (importsFail && !isRetry) return false;
    const href = resolver.hrefOf(to.url);
    if (href === history.href()) location.reload();
    else if (to.isPush) location.assign(href);
    else location.replace(href);
    return true;
  };

  let isolating: Promise<unknown> | undefined;
  const noteRoutes = (): void => {
    if (isolating || !hasIsolatedRoutes) return;
    isolating = import('./isolation.ts').then(({ isolate }) => isolate(parts, signal), ignore);
  };
  progress.listeners.add(noteRoutes);
  return { parsed, present, reloadFor, noteRoutes };
}

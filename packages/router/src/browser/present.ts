import { type Core, ignore, report } from '../core.ts';
import { mergeHead } from '../data/head.ts';
import type { BrowserHistory } from '../history/browser.ts';
import type { Route } from '../route.ts';
import type { ScrollPosition, ScrollTarget } from '../types/options.ts';
import { createHeadWriter } from './head.ts';
import { openPositions, scroll } from './scroll.ts';

/** Frameworks render in microtasks. Frames stop in a hidden tab, hence the timer. */
const rendered = (): Promise<unknown> =>
  new Promise((done) => {
    requestAnimationFrame(done);
    setTimeout(done);
  });

/** All that a change of page does to the document, besides the apps. */
export function createPresenter(
  core: Core,
  history: BrowserHistory,
  signal: AbortSignal,
): Core['present'] {
  const { options } = core;
  let shownKey = history.key;
  const save = (): void => {
    positions.set(shownKey, { left: scrollX, top: scrollY });
  };
  const positions = openPositions(signal, save);
  const writeHead = createHeadWriter();

  // Screen readers announce a loaded page, but not one that a script has swapped in.
  const announcer = document.createElement('div');
  announcer.ariaLive = 'assertive';
  announcer.ariaAtomic = 'true';
  announcer.style.cssText =
    'position:fixed;top:0;width:1px;height:1px;overflow:hidden;white-space:nowrap;clip-path:inset(50%)';
  signal.addEventListener('abort', () => announcer.remove());

  const scrollFor = async (
    to: Route,
    from: Route | null,
    saved: ScrollPosition | null,
  ): Promise<void> => {
    // On first load the browser, or the visitor, may have scrolled already.
    if (to.keepScrollPosition || (!from && scrollY)) return;
    const current = (): boolean => core.page?.route === to;
    let target: ScrollTarget | false | null | undefined = saved && {
      ...saved,
      behavior: 'instant',
    };
    const { scrollBehavior = options.scrollBehavior } = to;
    if (scrollBehavior) {
      target = (await scrollBehavior(to, from ?? to, saved)) as typeof target;
    } else if (!target) {
      if (from && (!to.hash || to.path !== from.path))
        scrollTo({ top: 0, left: 0, behavior: 'instant' });
      target = !!to.hash && { el: to.hash };
    }
    if (target && current()) scroll(target, current);
  };

  return async (show, page, from, moved) => {
    const { route: to } = page;
    const returning = !from || !/^(push|re)/.test(to.type);
    if (from) save();
    const saved = (returning && positions.get(history.key)) || null;
    shownKey = history.key;
    const { title } = document;

    const update = async (): Promise<void> => {
      if (core.page !== page) return;
      show();
      writeHead(mergeHead(core, page));
      await rendered();
      await options.nextTick?.();
      if (core.page !== page || !moved) return;
      scrollFor(to, from, saved).catch((error) => report(core, error));
      if (!announcer.isConnected) document.body.append(announcer);
      if (from && to.path !== from.path) {
        const heading = document.querySelector('h1')?.textContent;
        announcer.textContent = (document.title !== title && document.title) || heading || to.path;
      }
    };

    const { viewTransition } = options;
    const animate =
      from &&
      moved &&
      (typeof viewTransition === 'function' ? viewTransition(to, from) : viewTransition) &&
      !matchMedia('(prefers-reduced-motion)').matches;
    const transition = animate && document.startViewTransition?.(update);
    if (!transition) return update();
    // A transition that is skipped rejects this, though the page has changed all the same.
    transition.ready.catch(ignore);
    return transition.updateCallbackDone;
  };
}

import { decode } from '../matcher/pattern.ts';
import type { Route } from '../matcher/route.ts';
import type { RouterOptions, ScrollPosition, ScrollTarget } from '../types/options.ts';

const STORE = 'esmx:scroll';
const MOST_KEPT = 200;
const PATIENCE = 3000;

/** Notes where the page that is left stood. Gives the entry's position, if this is a return. */
type MoveTo = (key: number, to: Route, from: Route | null) => ScrollPosition | null;

/** Keeps scroll positions by history entry, through a reload too. `shown` is the entry on view. */
export function keepPositions(shown: number, signal: AbortSignal): MoveTo {
  let positions = new Map<number, ScrollPosition>();
  // Storage throws where the visitor has blocked it; positions then last for this document.
  try {
    positions = new Map(JSON.parse(sessionStorage[STORE]));
  } catch {}
  const save = (): unknown => positions.set(shown, { left: scrollX, top: scrollY });
  const takeOver = (): void => {
    history.scrollRestoration = 'manual';
  };
  const handBack = (): void => {
    // The browser restores a server-rendered page before any script has loaded.
    history.scrollRestoration = 'auto';
    save();
    try {
      sessionStorage[STORE] = JSON.stringify([...positions].slice(-MOST_KEPT));
    } catch {}
  };
  takeOver();
  addEventListener('pageshow', takeOver, { signal });
  addEventListener('pagehide', handBack, { signal });
  signal.addEventListener('abort', handBack);

  return (key, to, from) => {
    if (from) save();
    shown = key;
    const isReturn = !from || !/^(push|re)/.test(to.type);
    return (isReturn && positions.get(key)) || null;
  };
}

interface Move {
  readonly to: Route;
  readonly from: Route | null;
  readonly saved: ScrollPosition | null;
  isCurrent(): boolean;
}

/** Scrolls a page that has just been shown. */
export async function scrollFor(move: Move, options: RouterOptions): Promise<void> {
  const { to, from, saved, isCurrent } = move;
  // On first load the browser, or the visitor, may have scrolled already.
  if (to.keepScrollPosition || (!from && scrollY)) return;
  const { scrollBehavior = options.scrollBehavior } = to;
  const target = scrollBehavior ? await scrollBehavior(to, from ?? to, saved) : byDefault(move);
  if (target && isCurrent()) scroll(target, isCurrent, Date.now() + PATIENCE);
}

function byDefault({ to, from, saved }: Move): ScrollTarget | undefined {
  if (saved) return { ...saved, behavior: 'instant' };
  const staysOnPage = !from || (to.hash && to.path === from.path);
  if (!staysOnPage) scrollTo({ top: 0, left: 0, behavior: 'instant' });
  return to.hash ? { el: to.hash } : undefined;
}

function find(el: string | Element): Element | null | undefined {
  if (typeof el !== 'string') return el;
  const id = el[0] === '#' ? decode(el.slice(1)) : '';
  try {
    return (
      document.getElementById(id) ?? document.getElementsByName(id)[0] ?? document.querySelector(el)
    );
  } catch {
    // A hash need not be a valid selector.
    return null;
  }
}

/** Scrolls as near as it can, and says whether the page has what it takes to get there. */
function reach(target: ScrollTarget): boolean {
  const { el, offset, behavior } = target;
  let { top, left } = target;
  const element = el && find(el);
  if (el && !element) return false;
  if (element && top === undefined && left === undefined && !offset) {
    // This honours `scroll-margin` and scrolls containers too.
    element.scrollIntoView({ behavior });
    return true;
  }
  if (element) {
    const box = element.getBoundingClientRect();
    top = box.top + scrollY - (top ?? 0);
    left = box.left + scrollX - (left ?? 0);
  }
  top &&= top - (offset?.top ?? 0);
  left &&= left - (offset?.left ?? 0);
  scrollTo({ top, left, behavior });
  return !!element || (top ?? 0) <= document.documentElement.scrollHeight - innerHeight + 1;
}

/** Tries again while content is still arriving, until the visitor scrolls. */
function scroll(target: ScrollTarget, isCurrent: () => boolean, until: number): void {
  if (reach(target) || Date.now() >= until) return;
  const reached = scrollY;
  requestAnimationFrame(() => {
    if (isCurrent() && scrollY === reached) scroll(target, isCurrent, until);
  });
}

import { decode } from '../matcher/pattern.ts';
import type { ScrollPosition, ScrollTarget } from '../types/options.ts';

const STORE = 'esmx:scroll';
const PATIENCE = 3000;

/** Scroll positions by history entry, kept through a reload. */
export function openPositions(signal: AbortSignal, save: () => void): Map<number, ScrollPosition> {
  let positions = new Map<number, ScrollPosition>();
  // Storage throws where the visitor has blocked it; positions then last for this document.
  try {
    positions = new Map(JSON.parse(sessionStorage[STORE]));
  } catch {}
  const takeOver = (): void => {
    history.scrollRestoration = 'manual';
  };
  const handBack = (): void => {
    // The browser restores a server-rendered page before any script has loaded.
    history.scrollRestoration = 'auto';
    save();
    try {
      sessionStorage[STORE] = JSON.stringify([...positions].slice(-200));
    } catch {}
  };
  takeOver();
  addEventListener('pageshow', takeOver, { signal });
  addEventListener('pagehide', handBack, { signal });
  signal.addEventListener('abort', handBack);
  return positions;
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

/** Scrolls, and tries again while content is still arriving, until the visitor scrolls. */
export function scroll(
  target: ScrollTarget,
  current: () => boolean,
  until = Date.now() + PATIENCE,
): void {
  const { el, offset, behavior } = target;
  let { top, left } = target;
  const element = el && find(el);
  if (element && top === undefined && left === undefined && !offset) {
    // This honours `scroll-margin` and scrolls containers too.
    element.scrollIntoView({ behavior });
    return;
  }
  if (element) {
    const box = element.getBoundingClientRect();
    top = box.top + scrollY - (top ?? 0);
    left = box.left + scrollX - (left ?? 0);
  }
  top &&= top - (offset?.top ?? 0);
  left &&= left - (offset?.left ?? 0);
  if (element || !el) scrollTo({ top, left, behavior });
  const reachable = el
    ? element
    : (top ?? 0) <= document.documentElement.scrollHeight - innerHeight + 1;
  const reached = scrollY;
  if (!reachable && Date.now() < until) {
    requestAnimationFrame(() => current() && scrollY === reached && scroll(target, current, until));
  }
}

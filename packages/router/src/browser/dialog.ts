export interface Dialog {
  /** Where the layer's apps are mounted. */
  readonly root: HTMLElement;
  /** Shows it, and takes the page below out of reach. */
  open(): void;
  remove(): void;
}

const FOCUSABLE =
  'a[href],button,input,select,textarea,summary,iframe,[tabindex],[contenteditable]';

const stack: HTMLElement[] = [];
let unlockScroll: (() => void) | undefined;

function lockScroll(): () => void {
  const { style, clientWidth } = document.documentElement;
  const { overflow, scrollbarGutter } = style;
  // The page would shift sideways when its scrollbar goes.
  if (innerWidth > clientWidth) style.scrollbarGutter = 'stable';
  style.overflow = 'hidden';
  return () => Object.assign(style, { overflow, scrollbarGutter });
}

function keepFocusIn(root: HTMLElement, event: KeyboardEvent): void {
  const stops = [...root.querySelectorAll<HTMLElement>(FOCUSABLE)].filter(
    (el) => el.tabIndex >= 0 && !el.matches(':disabled') && el.getClientRects().length,
  );
  if (event.shiftKey) stops.reverse();
  const active = document.activeElement;
  if (active === root || active === document.body || active === stops.at(-1)) {
    event.preventDefault();
    (stops[0] ?? root).focus();
  }
}

/**
 * A modal dialog. It is no `<dialog>`, whose top layer would cover and disable the menus and
 * tooltips that component libraries append to the body.
 */
export function createDialog(zIndex: number, onEscape: () => void): Dialog {
  const backdrop = document.createElement('div');
  const root = backdrop.appendChild(document.createElement('div'));
  backdrop.dataset.esmxLayer = '';
  backdrop.style.cssText = `position:fixed;inset:0;z-index:${zIndex};display:grid;place-items:center;background:rgb(0 0 0/.5);visibility:hidden`;
  root.style.cssText =
    'box-sizing:border-box;max-width:calc(100vw - 2rem);max-height:calc(100dvh - 2rem);overflow:auto;overscroll-behavior:contain;border-radius:.5rem;outline:0;background:Canvas';
  root.tabIndex = -1;
  root.setAttribute('role', 'dialog');
  root.setAttribute('aria-modal', 'true');
  document.body.append(backdrop);

  const opener = document.activeElement as HTMLElement | null;
  let covered: HTMLElement[] = [];
  const onKey = (event: KeyboardEvent): void => {
    if (stack.at(-1) !== backdrop || event.defaultPrevented || event.isComposing) return;
    if (event.key === 'Tab') keepFocusIn(root, event);
    if (event.key === 'Escape') {
      event.preventDefault();
      onEscape();
    }
  };

  return {
    root,
    open() {
      covered = ([...document.body.children] as HTMLElement[]).filter(
        (el) => el !== backdrop && !el.inert,
      );
      for (const el of covered) el.inert = true;
      unlockScroll ??= lockScroll();
      stack.push(backdrop);
      backdrop.style.visibility = '';
      const heading = root.querySelector('h1,h2,h3')?.textContent;
      if (heading) root.setAttribute('aria-label', heading);
      (root.querySelector<HTMLElement>('[autofocus]') ?? root).focus({ preventScroll: true });
      document.addEventListener('keydown', onKey);
    },
    remove() {
      backdrop.remove();
      if (!stack.includes(backdrop)) return;
      stack.splice(stack.indexOf(backdrop), 1);
      document.removeEventListener('keydown', onKey);
      for (const el of covered) el.inert = false;
      if (!stack.length) {
        unlockScroll?.();
        unlockScroll = undefined;
      }
      opener?.focus({ preventScroll: true });
    },
  };
}

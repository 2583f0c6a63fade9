import type { RouterOptions } from '../types/options.ts';

/** The element that the outermost app runs in. One that is named by its id is made if need be. */
export function rootElement({ root, rootStyle }: RouterOptions, id: string): HTMLElement {
  let el =
    typeof root === 'string'
      ? document.querySelector<HTMLElement>(root)
      : (root ?? document.getElementById(id));
  if (!el) {
    if (root) throw new Error(`No element matches the root "${root}"`);
    el = document.body.appendChild(document.createElement('div'));
    el.id = id;
  }
  Object.assign(el.style, rootStyle);
  return el;
}

/** An app may replace its element, as Vue 2 does. The result puts it back for the next app. */
export function keepPlace(el: Element): () => void {
  const [start, end] = [document.createTextNode(''), document.createTextNode('')];
  el.before(start);
  el.after(end);
  return () => {
    if (!el.parentNode) {
      while (start.nextSibling && start.nextSibling !== end) start.nextSibling.remove();
      start.after(el);
    }
    start.remove();
    end.remove();
  };
}

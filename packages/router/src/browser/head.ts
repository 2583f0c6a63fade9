import type { HeadTag } from '../data/head.ts';

const inHead = (selector: string): Element[] => [...document.head.querySelectorAll(selector)];

/** Returns a function that makes the head show a page's meta and link tags. */
export function createTagWriter(): (tags: HeadTag[]) => void {
  let written = inHead(':not(title)[data-esmx-head]');
  return (tags) => {
    const before = written;
    // What the server sent for an app comes before a route's tag of the same name.
    const taken = inHead('[data-esmx-as]').map((el) => el.getAttribute('data-esmx-as'));
    written = tags
      .filter(({ identity }) => !taken.includes(identity))
      .map(({ name, attributes }) => {
        const el = document.createElement(name);
        for (const [key, value] of attributes) el.setAttribute(key, value);
        el.setAttribute('data-esmx-head', '');
        // One that is there already stays, so that an icon is not fetched again.
        const same = before.find((other) => other.parentNode && other.isEqualNode(el));
        return same ?? document.head.appendChild(el);
      });
    for (const el of before) if (!written.includes(el)) el.remove();
  };
}

import { type HeadTag, identityOf } from '../data/head.ts';

const inHead = (selector: string): Element[] => [...document.head.querySelectorAll(selector)];

function identityOfElement(el: Element): string | undefined {
  const attributes = [...el.attributes].map(({ name, value }) => [name, value]);
  return identityOf(el.localName, Object.fromEntries(attributes));
}

/** Returns a function that makes the head show a page's meta and link tags. */
export function createTagWriter(signal: AbortSignal): (tags: HeadTag[]) => void {
  const ofDocument = inHead(':not([data-esmx-of])');
  let written = inHead(':not(title)[data-esmx-head]');

  // A route's tag stays out for as long as an app has one of that name.
  const settle = (): void => {
    const ofApps = inHead(':not([data-esmx-head])').filter((el) => !ofDocument.includes(el));
    const taken = ofApps.map(identityOfElement).filter(Boolean);
    for (const el of written) {
      if (taken.includes(identityOfElement(el))) el.remove();
      else if (!el.parentNode) document.head.append(el);
    }
  };
  const observer = new MutationObserver(settle);
  observer.observe(document.head, { childList: true });
  signal.addEventListener('abort', () => observer.disconnect());

  return (tags) => {
    const before = written;
    written = tags.map(({ name, attributes }) => {
      const el = document.createElement(name);
      for (const [key, value] of attributes) el.setAttribute(key, value);
      el.setAttribute('data-esmx-head', '');
      // One that is there already stays, so that an icon is not fetched again.
      return before.find((other) => other.isEqualNode(el)) ?? el;
    });
    for (const el of before) if (!written.includes(el)) el.remove();
    settle();
  };
}

// React 19 puts the `<title>`, `<meta>` and `<link>` of components in the head, beside any that are
// there. A page must have one of each name, so the others wait outside for as long as React's stay.

/** React keeps its bookkeeping on the elements that it owns. */
const isReacts = (el: Element): boolean => Object.keys(el).length > 0;

function nameOf(el: Element): string {
  const parts = ['name', 'property', 'http-equiv', 'media'].map((key) => el.getAttribute(key));
  return el.localName + parts;
}

const SINGLE = 'title,meta[name],meta[property],meta[http-equiv],link[rel=canonical]';

let isWatching = false;

function settle(waiting: DocumentFragment): void {
  const { head } = document;
  const shown = [...head.querySelectorAll(SINGLE)];
  const reacts = shown.filter(isReacts);
  const taken = reacts.map(nameOf);
  // React may repeat a name, as for `og:image`. Of its titles, it puts the newest first.
  const title = reacts.find((el) => el.localName === 'title');
  const givesWay = (el: Element): boolean =>
    isReacts(el) ? el.localName === 'title' && el !== title : taken.includes(nameOf(el));
  waiting.prepend(...shown.filter(givesWay));
  // In a fragment, React and the router can still remove theirs through its parent.
  head.append(...[...waiting.children].filter((el) => !taken.includes(nameOf(el))));
}

export function watchHead(): void {
  if (isWatching) return;
  isWatching = true;
  const waiting = document.createDocumentFragment();
  settle(waiting);
  new MutationObserver(() => settle(waiting)).observe(document.head, { childList: true });
}

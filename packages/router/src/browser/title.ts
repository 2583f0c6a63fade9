import { isTakenOver } from '../apps/served-nodes.ts';

type TitleWriter = (title: string | undefined, path: string) => void;

/** Returns a function that gives the document a page's title, and holds it to that. */
export function createTitleWriter(signal: AbortSignal): TitleWriter {
  const has = (mark: string): boolean => !!document.querySelector(`title[data-esmx-${mark}]`);
  let el = document.createElement('title');
  /** The title to go back to on a page that has none. Undefined while the title is not a route's. */
  let plain = has('head') || has('of') ? '' : undefined;
  let current = '';
  let here: string | undefined;
  /** The titles that pages got from the server or the router, each with its page's path. */
  const given = new Map<string, string>();

  // Libraries put back the title that they found when their page goes, and that is another page's.
  const observer = new MutationObserver(() => {
    if (el.text !== current && (given.get(el.text) ?? here) !== here) el.text = current;
  });
  signal.addEventListener('abort', () => observer.disconnect());

  const write: TitleWriter = (title, path) => {
    el = [...document.head.querySelectorAll('title')].find((each) => !isTakenOver(each)) ?? el;
    if (title !== undefined) plain ??= el.text;
    current = title ?? plain ?? el.text;
    if (title === undefined) plain = undefined;
    if (current !== el.text) given.set(current, path);
    el.text = current;
    el.removeAttribute('data-esmx-of');
    if (current && !el.parentNode) document.head.append(el);
    observer.observe(el, { childList: true });
  };

  return (title, path) => {
    const isFirst = !here;
    here = path;
    if (isFirst) given.set(document.title, path);
    // A title that an app sent stays for the first page.
    if (!isFirst || !has('of')) write(title, path);
  };
}

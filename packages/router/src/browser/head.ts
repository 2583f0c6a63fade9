import type { HeadTag, MergedHead } from '../data/head.ts';

const ours = (selector: string): Element[] => [
  ...document.querySelectorAll(`${selector}[data-esmx-head]`),
];

/** Leaves alone the tags that are there already, so that an icon is not fetched again. */
function writeTags(tags: HeadTag[]): void {
  const old = new Set(ours(':not(title)'));
  for (const { name, attributes } of tags) {
    const tag = document.createElement(name);
    for (const [key, value] of attributes) tag.setAttribute(key, value);
    tag.setAttribute('data-esmx-head', '');
    const same = [...old].find((other) => other.isEqualNode(tag));
    if (same) old.delete(same);
    else document.head.append(tag);
  }
  for (const tag of old) tag.remove();
}

/** Returns a function that makes the document's head show a page's tags. */
export function createHeadWriter(): (head: MergedHead) => void {
  // The title to go back to on a page that has none. Undefined while the title is not ours.
  let plainTitle = ours('title')[0] && '';

  return ({ title, tags }) => {
    if (title !== undefined) plainTitle ??= document.title;
    if (plainTitle !== undefined) document.title = title ?? plainTitle;
    if (title === undefined) plainTitle = undefined;
    writeTags(tags);
  };
}

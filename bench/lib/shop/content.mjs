import assert from 'node:assert';
import { parse } from 'parse5';

const descendants = (node) =>
  (node.childNodes ?? []).flatMap((child) => [child, ...descendants(child)]);
const attribute = (node, wanted) => node.attrs?.find(({ name }) => name === wanted)?.value;

/** What a visitor gets, whatever `div`s, comments and attributes a framework adds. */
function contentOf(html) {
  const page = descendants(parse(html));
  const textIn = (node) =>
    descendants(node)
      .map(({ value = '' }) => value.replace(/\s/g, ''))
      .join('');
  const shell = page.find((node) => attribute(node, 'class') === 'shell');
  assert(shell, `The page has no shell:\n${html.slice(0, 1000)}`);
  const elements = descendants(shell).filter(({ tagName }) => tagName && tagName !== 'div');
  return {
    title: textIn(page.find(({ tagName }) => tagName === 'title')),
    text: textIn(shell),
    tags: elements.map(({ tagName }) => tagName),
    links: elements.map((node) => attribute(node, 'href')).filter(Boolean),
    // No component shows this date, so it can only have come with the loader's data.
    hasData: html.includes('2024-06-30T00:00:00.000Z'),
  };
}

export function assertSameShop(ourHtml, otherHtml) {
  const ours = contentOf(ourHtml);
  assert.equal(ours.links.length, 50);
  assert(ours.tags.length > 950 && ours.hasData);
  assert.deepEqual(contentOf(otherHtml), ours);
}

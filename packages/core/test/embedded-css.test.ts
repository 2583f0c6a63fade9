import { expect, test } from 'vitest';
import { embeddedCss } from '../src/site/embedded-css.ts';
import { Template } from '../src/site/template.ts';

const inPage = (css, url = '/shop/chunks/a.css') =>
  new Template(embeddedCss(css, url)).fill('/cn', ' nonce="n"');

test.each([
  ['a{b:url(c.svg)}', 'a{b:url(/cn/shop/chunks/c.svg)}'],
  ['a{b:URL( "../c (1).svg#x" )}', 'a{b:URL( "/cn/shop/chunks/../c (1).svg#x" )}'],
  ["a{b:url('c'),url(d\\).svg)}", "a{b:url('/cn/shop/chunks/c'),url(/cn/shop/chunks/d\\).svg)}"],
  ['.a\\"b{c:url(d)}', '.a\\"b{c:url(/cn/shop/chunks/d)}'],
  ["/* it's */a{b:url(c)}", "/* it's */a{b:url(/cn/shop/chunks/c)}"],
  ['a{}\n/*# sourceMappingURL=a.css.map */', 'a{}\n'],
  ['a{content:"</STYLE><script>"}', 'a{content:"<\\/STYLE><script>"}'],
  ['a{content:"\u0001\u0002"}', 'a{content:"\\1 \\2 "}'],
])('%s is %s in a page', (css, expected) => {
  expect(inPage(css)).toBe(expected);
});

test.each([
  'a{b:url(#filter);c:url();d:url("");e:url(/own.svg);f:url(//far.example/a)}',
  '@import url(https://far.example/a.css?b=c);',
  `a{b:url("data:image/svg+xml,<svg fill='url(c)'/>")}`,
  'a{content:"url(b)"}/* url(c) */a{b:my-url(c)}',
])('%s stays as it is', (css) => {
  expect(inPage(css)).toBe(css);
});

test("a folder's name cannot end a URL", () => {
  expect(inPage('a{b:url(c)}', '/shop/(old)/a.css')).toBe('a{b:url(/cn/shop/\\28 old\\29 /c)}');
});

import { expect, test } from 'vitest';
import { parseManifest } from '../src/index.ts';
import { module } from './manifests.ts';

const good = module('shop', { exports: { routes: ['default'] } }).client;
const text = (changes) => JSON.stringify({ ...good, ...changes }, null, 2);
const file = good.files['routes.mjs'];

test('a byte-order mark and CRLF change nothing', () => {
  expect(parseManifest(`\uFEFF${text().replaceAll('\n', '\r\n')}`, 'm.json')).toEqual(good);
});

test.each([
  ['truncated', text().slice(0, 80), 'BAD_MANIFEST'],
  ['empty', '', 'BAD_MANIFEST'],
  ['null', 'null', 'manifest is not an object'],
  ['newer', text({ format: 2, files: 'anything' }), 'NEWER_MANIFEST'],
  [
    'of a wrong shape',
    text({ exports: { routes: { chunk: 'routes' } } }),
    'exports["routes"].names',
  ],
  ['without a chunk', text({ chunks: {} }), 'the chunk "routes"'],
  ['without a file', text({ files: {} }), '"routes.mjs" is not listed'],
  ['with markup for a name', text({ name: '"><script>' }), 'not a package name'],
  [
    'with markup for a hash',
    text({ files: { 'routes.mjs': { ...file, integrity: '"><' } } }),
    'integrity',
  ],
  ...['../a', '/a', 'a/../../b', 'a\\b', 'C:a'].map((name) => [
    `with the path ${name}`,
    text({ files: { ...good.files, [name]: file } }),
    'outside its folder',
  ]),
])('a manifest that is %s is refused with its file and a remedy', (_, source, words) => {
  const parse = () => parseManifest(source, '/shop/manifest.json');
  expect(parse).toThrow(words);
  expect(parse).toThrow(/File: +\/shop\/manifest.json\n +Fix: +\w/);
});

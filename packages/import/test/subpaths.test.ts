import { expect, test } from 'vitest';
import { createImportMap, link, parseManifest } from '../src/index.ts';
import { module } from './manifests.ts';

/** A provider of `ui`. `paths` maps each subpath to the specifiers that it imports. */
function provider(name, paths, { version = '1.0.0', aliases = {}, ...options } = {}) {
  const sides = module(name, { provides: { ui: version }, ...options });
  for (const side of Object.values(sides)) {
    const all = Object.entries(paths);
    const chunkOf = ([key, imports]) => [key, { js: [`${key}.mjs`], css: [], assets: [], imports }];
    const pathOf = ([key]) => [key, { file: `${key}.mjs`, names: ['default'], chunks: [key] }];
    const importOf = (specifier) => [specifier, { names: {}, importer: 'node_modules/ui' }];
    side.subpaths = {
      packages: { ui: { name: 'ui', version } },
      paths: Object.fromEntries(all.map(pathOf)),
      aliases,
      leftOut: {},
      chunks: Object.fromEntries(all.map(chunkOf)),
      imports: Object.fromEntries(Object.values(paths).flat().map(importOf)),
    };
    for (const [key] of all) side.files[`${key}.mjs`] = side.files['ui.mjs'];
  }
  return sides;
}

function linkHub(specifiers, others, options = {}) {
  const imports = Object.fromEntries(specifiers.map((each) => [each, ['default']]));
  const links = others.map(({ server }) => server.name);
  return link('hub', [module('hub', { links, imports, ...options }), ...others]);
}

function mapOf(result) {
  expect(result.diagnostics).toBeUndefined();
  return createImportMap(result.composition, 'client', (name) => `/${name}/`);
}

const PATHS = { 'ui/a': ['ui/b'], 'ui/b': [], 'ui/c': ['absent'] };

test('a subpath joins with those that it imports, and no other costs or needs anything', () => {
  const libs = provider('libs', PATHS);
  const before = structuredClone(libs);
  const { imports, integrity } = mapOf(linkHub(['ui/a'], [libs]));
  expect(Object.keys(imports).sort()).toEqual(['ui', 'ui/a', 'ui/b']);
  expect(Object.keys(integrity).sort()).toEqual(Object.values(imports).sort());
  expect(libs).toEqual(before);
  expect(linkHub(['ui/c'], [libs]).diagnostics).toMatchObject([{ code: 'MISSING_PROVIDER' }]);
});

test('every spelling of a file leads to one URL', () => {
  const aliases = { 'ui/lib/b': 'ui/b', 'ui/es': 'ui' };
  const spellings = ['ui/b', 'ui/b.js', 'ui/b/index.mjs', 'ui/lib/b/index'];
  const libs = provider('libs', PATHS, { aliases });
  const { imports } = mapOf(linkHub([...spellings, 'ui/es/index.mjs'], [libs]));
  expect(spellings.map((each) => imports[each])).toEqual(spellings.map(() => '/libs/ui/b.mjs'));
  expect(imports['ui/es/index.mjs']).toBe(imports.ui);
});

test('a module that lists a subpath by hand supplies it', () => {
  const others = [provider('libs', PATHS), module('extra', { provides: { 'ui/b': '1.0.0' } })];
  expect(mapOf(linkHub(['ui/b'], others)).imports['ui/b']).toBe('/extra/ui/b.mjs');
});

test('a subpath comes from the major that the consumer accepts, or from the one it chooses', () => {
  const others = [provider('one', PATHS), provider('two', PATHS, { version: '2.0.0' })];
  const ranged = mapOf(linkHub(['ui/b'], others, { ranges: { ui: '^2' } }));
  expect(ranged.scopes['/hub/']).toEqual({ 'ui/b': '/two/ui/b.mjs' });
  const chosen = mapOf(linkHub(['mine'], others, { from: { mine: 'one/ui/b' } }));
  expect(chosen.imports.mine).toBe('/one/ui/b.mjs');
});

test.each([
  ['file', 'elsewhere.mjs', 'is not listed'],
  ['chunks', ['elsewhere'], 'is missing'],
  ['names', 'default', 'is not a list'],
])('a manifest whose subpath has a bad "%s" is refused', (field, value, cause) => {
  const { client } = provider('libs', PATHS);
  expect(parseManifest(JSON.stringify(client), 'manifest.json').subpaths).toBeDefined();
  client.subpaths.paths['ui/a'][field] = value;
  expect(() => parseManifest(JSON.stringify(client), 'manifest.json')).toThrow(cause);
});

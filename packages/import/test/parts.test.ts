import { expect, test } from 'vitest';
import { createImportMap, link } from '../src/index.ts';
import { module } from './manifests.ts';

/** A provider of `ui`, with a part for each of `parts`. */
function provider(name, version, parts) {
  const sides = module(name, { provides: { ui: version } });
  for (const side of Object.values(sides)) side.exports.ui.names = ['A', 'B', 'C'];
  if (!parts) return sides;
  const each = (value) => Object.fromEntries(parts.map((part) => [`ui/#${part}`, value(part)]));
  sides.client.subpaths = {
    packages: { ui: { name: 'ui', version } },
    paths: each((part) => ({ file: `${part}.js`, names: [part], chunks: [] })),
    ...{ aliases: { 'ui/es': 'ui' }, leftOut: {}, chunks: {}, imports: {} },
  };
  return sides;
}

/** Takes `names` of `whole` by the part, as a builder writes it. */
function consumer(name, names, { whole = 'ui', ...options } = {}) {
  const sides = module(name, options);
  const { client } = sides;
  const importer = 'src/main.ts';
  const standIn = `whole/${whole}`;
  const wanted = Object.fromEntries(names.map((each) => [each, importer]));
  client.imports[whole] = { names: wanted, importer, from: options.chosen };
  for (const each of names)
    client.imports[`${whole}/#${each}`] = { names: {}, importer, from: `${name}/${standIn}` };
  client.exports[standIn] = { chunk: standIn, names: [], reexports: [whole], implied: true };
  client.chunks[standIn] = { js: ['whole.js'], css: [], assets: [], imports: [whole] };
  return sides;
}

function mapOf(...modules) {
  const links = modules.map(({ server }) => server.name);
  const result = link('hub', [module('hub', { links }), ...modules]);
  expect(result.diagnostics).toBeUndefined();
  return createImportMap(result.composition, 'client', (name) => `/${name}/`);
}

test('the map has each name in use once, as its part or else as the whole', () => {
  const libs = provider('libs', '1.0.0', ['A', 'B']);
  const { imports, scopes } = mapOf(libs, consumer('a', ['A', 'C']), consumer('b', ['A']));
  expect(imports).toEqual({ ui: '/libs/ui.mjs', 'ui/#A': '/libs/A.js', 'ui/#C': '/libs/ui.mjs' });
  expect(scopes).toEqual({});
});

test('a provider of the last release gives the whole for every name', () => {
  const { imports } = mapOf(provider('libs', '1.0.0'), consumer('a', ['A']));
  expect(imports).toEqual({ ui: '/libs/ui.mjs', 'ui/#A': '/libs/ui.mjs' });
});

test('a consumer of the last release gets the whole, whatever names it lists', () => {
  const old = module('a', { imports: { ui: ['A'] } });
  expect(mapOf(provider('libs', '1.0.0', ['A']), old).imports).toEqual({ ui: '/libs/ui.mjs' });
});

test('another spelling of the index has the same parts', () => {
  const { imports } = mapOf(
    provider('libs', '1.0.0', ['A']),
    consumer('a', ['A'], { whole: 'ui/es/index.mjs' }),
  );
  expect(imports['ui/es/index.mjs/#A']).toBe('/libs/A.js');
});

test('a part comes from the provider of its whole, by range or by choice', () => {
  const { scopes } = mapOf(
    provider('one', '1.0.0', ['A']),
    provider('two', '2.0.0', ['A']),
    consumer('a', ['A'], { ranges: { ui: '^1' } }),
    consumer('b', ['A'], { chosen: 'two/ui' }),
  );
  expect([scopes['/a/']['ui/#A'], scopes['/b/']['ui/#A']]).toEqual(['/one/A.js', '/two/A.js']);
});

test('a package that nobody provides is reported once, by its own name', () => {
  const { diagnostics } = link('a', [consumer('a', ['A', 'B'])]);
  expect(diagnostics).toMatchObject([
    { code: 'MISSING_PROVIDER', chain: ['a', 'src/main.ts', 'ui'] },
  ]);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { createImportMap, link } from '../src/index.ts';
import { module } from './manifests.ts';

function suppliers(modules, consumer, env = 'client') {
  const result = link('hub', modules);
  expect(result.diagnostics).toBeUndefined();
  const targets = result.composition.resolutions[env].get(consumer);
  return Object.fromEntries([...targets].map(([specifier, target]) => [specifier, target.module]));
}

function problem(...modules) {
  const { diagnostics } = link('hub', modules);
  expect(diagnostics).toHaveLength(1);
  return diagnostics[0];
}

const react = module('react-19', { provides: { react: '19.1.0', 'react/jsx-runtime': '19.1.0' } });
const vueProvider = (version) =>
  module(`vue-${version[0]}`, {
    provides: { vue: version, '@esmx/router-vue': '0.1.0' },
    imports: { vue: [] },
    ranges: { vue: `^${version}` },
  });
const vues = [vueProvider('2.7.16'), vueProvider('3.5.0')];
const bothVues = (...remotes) => [
  module('hub', { links: ['vue-2', 'vue-3', ...remotes.map((each) => each.client.name)] }),
  ...vues,
  ...remotes,
];
const usesVue = (name, more) =>
  module(name, { imports: { vue: [], '@esmx/router-vue': [] }, ...more });

describe('sharing', () => {
  test('a provider that only the hub links serves every module', () => {
    const remote = module('remote', { imports: { react: ['default'], 'react/jsx-runtime': [] } });
    const modules = [module('hub', { links: ['remote', 'react-19'] }), remote, react];
    expect(suppliers(modules, 'remote')).toEqual({
      react: 'react-19',
      'react/jsx-runtime': 'react-19',
    });
  });

  test('links are transitive, and modules that nobody links take no part', () => {
    const hub = module('hub', { links: ['remote'], imports: { react: [] } });
    const stray = module('stray', { provides: { react: '19.0.0' } });
    const modules = [hub, module('remote', { links: ['react-19'] }), react, stray];
    expect(suppliers(modules, 'hub')).toEqual({ react: 'react-19' });
  });

  test('each consumer gets the major that it accepts, and the adapter that is built on it', () => {
    const modules = bothVues(
      usesVue('old', { ranges: { vue: '^2.7' } }),
      usesVue('new', { ranges: { vue: '^3' } }),
    );
    expect(suppliers(modules, 'old')).toEqual({ vue: 'vue-2', '@esmx/router-vue': 'vue-2' });
    expect(suppliers(modules, 'new', 'server')).toEqual({
      vue: 'vue-3',
      '@esmx/router-vue': 'vue-3',
    });

    const { composition } = link('hub', modules);
    const map = createImportMap(composition, 'client', (name) => `/${name}/`);
    expect(map.imports).toEqual({});
    expect(map.scopes['/old/'].vue).toBe('/vue-2/vue.mjs');
    expect(map.scopes['/vue-3/'].vue).toBe('/vue-3/vue.mjs');
    expect(map.integrity['/vue-2/vue.mjs']).toBe('sha256-AAAA');
  });

  test('where a range spans majors, the own links decide', () => {
    const modules = bothVues(usesVue('any', { links: ['vue-2'], ranges: { vue: '2 || 3' } }));
    expect(suppliers(modules, 'any')).toEqual({ vue: 'vue-2', '@esmx/router-vue': 'vue-2' });
  });

  test('an imports line overrides, and takes bound packages along', () => {
    const modules = bothVues(usesVue('picky', { from: { vue: 'vue-3/vue' } }));
    expect(suppliers(modules, 'picky')).toEqual({ vue: 'vue-3', '@esmx/router-vue': 'vue-3' });
  });

  test('the order of modules and links changes nothing', () => {
    const remotes = [
      usesVue('old', { ranges: { vue: '^2' } }),
      usesVue('new', { ranges: { vue: '^3' } }),
    ];
    const mapOf = (modules) => {
      const hub = module('hub', { links: modules.map((each) => each.client.name) });
      return createImportMap(
        link('hub', [...modules, hub]).composition,
        'client',
        (name) => `/${name}/`,
      );
    };
    const all = [...vues, ...remotes, react];
    const shuffled = fc.shuffledSubarray(all, { minLength: all.length });
    fc.assert(
      fc.property(shuffled, (modules) => void expect(mapOf(modules)).toEqual(mapOf(all))),
      { seed: 1, numRuns: 40 },
    );
  });

  test('names pass through export *, all but default', () => {
    const base = module('base', { exports: { all: ['one', 'default'] } });
    const middle = module('middle', {
      links: ['base'],
      imports: { 'base/all': [] },
      exports: { again: { names: ['two'], reexports: ['base/all'] } },
    });
    const hub = (...names) =>
      module('hub', { links: ['middle'], imports: { 'middle/again': names } });
    expect(suppliers([hub('one', 'two'), middle, base], 'hub')).toEqual({
      'middle/again': 'middle',
    });
    expect(problem(hub('default'), middle, base).code).toBe('MISSING_NAME');
  });
});

describe('diagnostics', () => {
  const shop = module('@team/shop', {
    exports: { routes: ['default', 'menu'], db: [] },
    serverOnly: ['db'],
  });
  const hubOf = (imports, more) =>
    module('hub', { links: ['@team/shop', 'react-19'], imports, ...more });

  test('a missing name comes with a guess, the offer and the chain', () => {
    const remote = module('remote', {
      links: ['@team/shop'],
      imports: { '@team/shop/routes': ['menus'] },
    });
    expect(problem(module('hub', { links: ['remote'] }), remote, shop)).toMatchObject({
      code: 'MISSING_NAME',
      module: 'remote',
      chain: ['hub', 'remote', 'src/main.ts', '@team/shop/routes'],
      cause: expect.stringContaining('Did you mean "menu"? On offer: default, menu.'),
    });
  });

  test.each([
    ['WRONG_SIDE', { '@team/shop/db': [] }, {}, 'for the client'],
    ['MISSING_PROVIDER', { lodash: [] }, {}, '"lodash"'],
    ['MISSING_PROVIDER', { constructor: [] }, {}, '"constructor"'],
    ['MISSING_SUBPATH', { 'react/compiler-runtime': [] }, {}, 'react/jsx-runtime'],
    [
      'MISSING_MODULE',
      { react: [] },
      { from: { react: 'react-91/react' } },
      'Did you mean "react-19"',
    ],
    [
      'VERSION_MISMATCH',
      { react: [], 'react/jsx-runtime': [] },
      { ranges: { react: '^18' } },
      '19.1.0',
    ],
    [
      'VERSION_MISMATCH',
      { react: [] },
      { ranges: { react: '^19.2' }, from: { react: 'react-19/react' } },
      '^19.2',
    ],
  ])('%s for %j', (code, imports, more, words) => {
    const found = problem(hubOf(imports, more), shop, react);
    expect(found).toMatchObject({ code, module: 'hub', cause: expect.stringContaining(words) });
  });

  test('a missing export is reported once, though the sides offer different ones', () => {
    const found = problem(hubOf({ '@team/shop/route': [] }), shop, react);
    expect(found).toMatchObject({
      code: 'MISSING_EXPORT',
      cause: expect.stringContaining('Did you mean "routes"'),
    });
  });

  test('two providers of one major are both named', () => {
    const other = module('other', { provides: { react: '19.0.0', 'react/jsx-runtime': '19.0.0' } });
    const { code, cause } = problem(module('hub', { links: ['react-19', 'other'] }), react, other);
    expect([code, cause]).toEqual([
      'DUPLICATE_PROVIDER',
      expect.stringMatching(/from react-19 and .* from other/),
    ]);
  });

  test('a consumer that could get either Vue is asked for a range', () => {
    const found = problem(...bothVues(module('vague', { imports: { '@esmx/router-vue': [] } })));
    expect(found).toMatchObject({
      code: 'AMBIGUOUS_PROVIDER',
      remedy: expect.stringContaining('"vue"'),
    });
  });

  test('an adapter that is built on the other Vue is refused', () => {
    const bare = module('vue-2', { provides: { vue: '2.7.16' } });
    const old = usesVue('old', { ranges: { vue: '^2' } });
    const found = problem(module('hub', { links: ['vue-2', 'vue-3', 'old'] }), bare, vues[1], old);
    expect(found).toMatchObject({
      code: 'VERSION_MISMATCH',
      cause: expect.stringContaining('built on vue 2'),
    });
  });

  test('a ring of links is printed', () => {
    const ring = [
      module('hub', { links: ['a'] }),
      module('a', { links: ['b'] }),
      module('b', { links: ['a'] }),
    ];
    expect(problem(...ring)).toMatchObject({
      code: 'LINK_CYCLE',
      cause: expect.stringContaining('a → b → a'),
    });
  });
});

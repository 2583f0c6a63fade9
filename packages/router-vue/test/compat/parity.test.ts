import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import * as four from 'vue-router';
import * as five from 'vue-router5';
import * as compat from '../../src/compat/index.ts';
import { describeRoute, page, setUp } from './harness.js';
import { matching } from './matching-scenarios.js';
import { navigation } from './navigation-scenarios.js';

// vue-router warns of each odd input, and many here are odd on purpose.
beforeAll(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));

/** A result without the two spellings that changed in 5, where compat keeps those of 4. */
const spellingAside = (result) =>
  JSON.parse(JSON.stringify(result), (key, value) => {
    if (key === 'params')
      return Object.fromEntries(Object.entries(value).filter(([, v]) => v !== ''));
    return /^(href|fullPath)$/.test(key) ? value.replaceAll('%27', "'") : value;
  });

test('compat spells an absent param and an apostrophe as 4 does, and clears a param as 5 does', async () => {
  const [ours, of4, of5] = await Promise.all(
    [compat, four, five].map(async (lib) => {
      const { router } = setUp(lib, [
        page('/:lang?/u/:id', { name: 'user', children: [page('x', { name: 'x' })] }),
      ]);
      await router.push('/en/u/1');
      const cleared = [null, undefined].flatMap((lang) =>
        [undefined, 'user', 'x'].map((name) => router.resolve({ name, params: { lang } }).path),
      );
      const spelt = [router.resolve('/u/1').params, router.resolve({ query: { q: "'" } }).fullPath];
      return { cleared, spelt };
    }),
  );
  expect(ours).toEqual({ spelt: of4.spelt, cleared: of5.cleared });
  expect(of5.spelt).toEqual([{ id: '1' }, '/en/u/1?q=%27']);
});

describe.each([
  [4, four, (result) => result],
  [5, five, spellingAside],
])('compat, as vue-router %i does,', (_major, real, seen) => {
  for (const [name, scenario] of Object.entries({ ...matching, ...navigation })) {
    test(name, async () =>
      expect(seen(await scenario(compat))).toEqual(seen(await scenario(real))),
    );
  }

  test('exports every name', () => {
    // Those with an underscore are internals that it lends to Nuxt.
    expect(Object.keys(real).filter((name) => !(name in compat || name.startsWith('_')))).toEqual(
      [],
    );
  });

  const component = { render: () => null };
  const agree = (routes, targets, options = {}) => {
    const [ours, theirs] = [compat, real].map((lib) => {
      const router = lib.createRouter({ history: lib.createMemoryHistory(), routes, ...options });
      const order = router.getRoutes().map((record) => record.path);
      return [order, targets.map((to) => describeRoute(router.resolve(to)))];
    });
    expect(seen(ours)).toEqual(seen(theirs));
  };

  test('ranks and matches random tables', () => {
    const forms = [
      'a',
      'b',
      'A',
      ':#',
      ':#?',
      ':#+',
      ':#*',
      ':#(\\d+)',
      ':#(.*)',
      ':#(.*)*',
      'a-:#',
      ':#.b',
      ':#?-a',
    ];
    const pathOf = (parts, most) =>
      fc
        .tuple(fc.array(fc.constantFrom(...parts), { maxLength: most }), fc.boolean())
        .map(
          ([list, slash]) =>
            `/${list.map((part, at) => part.replace('#', `p${at}`)).join('/')}${slash && list.length ? '/' : ''}`,
        );
    const flags = { strict: fc.boolean(), sensitive: fc.boolean() };
    const route = fc.record(
      { path: pathOf(forms, 3), component: fc.constant(component), ...flags },
      { requiredKeys: ['path', 'component'] },
    );
    const urls = fc.array(pathOf(['a', 'b', 'A', '1', 'a-1', 'x.b', '-a', '%2F'], 4), {
      minLength: 8,
    });
    fc.assert(fc.property(fc.array(route), urls, fc.record(flags), agree), {
      seed: 7,
      numRuns: 400,
    });
  });

  test('encodes and decodes random params, queries and hashes', () => {
    const text = fc.oneof(
      fc.string({ minLength: 1 }),
      fc.string({ unit: 'grapheme', minLength: 1 }),
    );
    const key = text.filter((name) => !(name in {}));
    const query = fc.dictionary(key, fc.oneof(text, fc.constant(null), fc.array(text)), {
      noNullPrototype: true,
    });
    const routes = [{ path: '/:one/:many+', name: 'r', component }];
    const router = real.createRouter({ history: real.createMemoryHistory(), routes });
    const check = (one, many, query, hash) => {
      const to = { name: 'r', params: { one, many }, query, hash: `#${hash}` };
      agree(routes, [to, router.resolve(to).fullPath]);
    };
    fc.assert(fc.property(text, fc.array(text, { minLength: 1 }), query, text, check), {
      seed: 7,
      numRuns: 300,
    });
  });
});

import fc from 'fast-check';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import * as real from 'vue-router';
import * as compat from '../../src/compat/index.ts';
import { describeRoute } from './harness.js';
import { matching } from './matching-scenarios.js';
import { navigation } from './navigation-scenarios.js';

// vue-router warns of each odd input, and many here are odd on purpose.
beforeAll(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));

describe('compat, as vue-router does,', () => {
  for (const [name, scenario] of Object.entries({ ...matching, ...navigation })) {
    test(name, async () => expect(await scenario(compat)).toEqual(await scenario(real)));
  }

  test('exports every name', () => {
    expect(Object.keys(real).filter((name) => !(name in compat))).toEqual([]);
  });

  const component = { render: () => null };
  const agree = (routes, targets, options = {}) => {
    const [ours, theirs] = [compat, real].map((lib) => {
      const router = lib.createRouter({ history: lib.createMemoryHistory(), routes, ...options });
      const order = router.getRoutes().map((record) => record.path);
      return [order, targets.map((to) => describeRoute(router.resolve(to)))];
    });
    expect(ours).toEqual(theirs);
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

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { duplicatePackages } from '../src/inspect/duplicates.ts';
import { layOut } from '../src/inspect/page/layout.ts';
import { globalSelectors } from '../src/inspect/selectors.ts';

describe('global selectors', () => {
  it.each([
    ['\uFEFFa , .b>.c {x:y}\r\n', ['a', '.b>.c']],
    ['.b  >  .c, [type=text], [type="text"] {x:y}', ['.b>.c', '[type="text"]']],
    [':is(a, b) {x:y}', [':is(a,b)']],
    ['@media print { @layer base { h1 {x:y} } }', ['h1']],
    ['.a { .b {x:y} &:hover {x:y} }', ['.a .b', '.a:hover']],
    ['.a[data-v-1f] .b, .c {x:y}', ['.c']],
    ['@keyframes spin { from {x:y} 50% {x:y} }', ['@keyframes spin']],
    ['@scope (.a) { p {x:y} } @font-face {x:y} .empty {}', []],
  ])('of %j', (css, selectors) => {
    expect([...globalSelectors(css)]).toEqual(selectors);
  });
});

describe('duplicate packages', () => {
  /** Each module is `[version of "p" that it bundles, bytes, whether it provides it]`. */
  const detailsOf = (all) => {
    const modules = Object.entries(all).map(([name, [version, bytes, provides]]) => {
      const exports = provides ? { p: { package: { name: 'p', version } } } : {};
      const bundled = { p: { version, bytes }, '@swc/helpers': { version: '0.5.0', bytes: 900 } };
      return [name, { client: { name, exports, bundled } }];
    });
    const composition = { modules: new Map(modules), resolutions: { client: new Map() } };
    return duplicatePackages(composition).map(({ details }) => details);
  };

  it('counts all copies but the largest', () => {
    expect(detailsOf({ a: ['1.0.0', 10], b: ['1.2.0', 30], c: ['1.0.0', 5] })).toEqual([
      { package: 'p', modules: ['a', 'b', 'c'], wastedBytes: 15, provider: null },
    ]);
  });

  it('counts every copy beside a provider', () => {
    expect(detailsOf({ a: ['1.0.0', 30], b: ['1.0.0', 10, true] })).toMatchObject([
      { wastedBytes: 30, provider: 'b' },
    ]);
  });

  it('accepts different majors, and two providers', () => {
    expect(
      detailsOf({ a: ['2.0.0', 1], b: ['3.0.0', 1], c: ['0.1.0', 1], d: ['0.2.0', 1] }),
    ).toEqual([]);
    expect(detailsOf({ a: ['1.0.0', 1, true], b: ['1.0.0', 1, true] })).toEqual([]);
  });
});

describe('the graph layout', () => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(11), { maxLength: 4 }), {
    minLength: 12,
    maxLength: 12,
  });
  const nodesOf = (lists, keep) =>
    lists.map((list, at) => ({
      name: `${at}`,
      needs: list.filter((to) => keep(at, to)).map(String),
    }));

  it('places each module once, even when imports form a ring', () => {
    const property = fc.property(graphs, (lists) => {
      const nodes = nodesOf(lists, (from, to) => from !== to);
      expect(layOut(nodes).columns.flat().sort()).toEqual(nodes.map(({ name }) => name).sort());
    });
    fc.assert(property, { seed: 1 });
  });

  it('points every arrow right, and hides only those that others imply', () => {
    const property = fc.property(graphs, (lists) => {
      const { columns, edges } = layOut(nodesOf(lists, (from, to) => from < to));
      const depth = (name) => columns.findIndex((column) => column.includes(name));
      const leads = (a, b) =>
        a === b || edges.some(({ from, to, implied }) => !implied && from === a && leads(to, b));
      for (const { from, to } of edges) {
        expect(depth(from)).toBeLessThan(depth(to));
        expect(leads(from, to)).toBe(true);
      }
    });
    fc.assert(property, { seed: 1 });
  });
});

import fc from 'fast-check';
import { pathToRegexp, parse as referenceParse } from 'path-to-regexp';
import { expect, test } from 'vitest';
import { toRegExp } from '../src/matcher/pattern.ts';
import { parse } from '../src/matcher/syntax.ts';

const joined = (pieces, maxLength) =>
  fc.array(fc.constantFrom(...pieces), { maxLength }).map((all) => `/${all.join('')}`);

const PIECES = [
  ...'//.-ab{}?*+():',
  ':x',
  ':y',
  '(\\d+)',
  '(a|b)',
  '((?:a)b)',
  '((a))',
  '\\.',
  '\\:',
];

function attempt(make) {
  try {
    return make();
  } catch {
    return undefined;
  }
}

test('paths are refused, named and matched as path-to-regexp 6 does', () => {
  let accepted = 0;
  const urls = fc.array(joined([...'//.-ab1:', 'ab'], 6), { minLength: 15, maxLength: 15 });
  const property = fc.property(joined(PIECES, 6), urls, (path, all) => {
    const reference = attempt(() => pathToRegexp(path));
    const own = attempt(() => toRegExp(parse(path), true));
    expect(Boolean(own)).toBe(Boolean(reference));
    if (!own) return;
    accepted++;
    const named = (tokens) => tokens.map((token) => token.name ?? token);
    expect(named(parse(path))).toEqual(named(referenceParse(path)));
    for (const url of all) expect(own.exec(url)?.slice()).toEqual(reference.exec(url)?.slice());
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
  expect(accepted).toBeGreaterThan(1000);
});

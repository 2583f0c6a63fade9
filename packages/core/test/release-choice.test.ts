import { expect, test } from 'vitest';
import { nextStart, updateAttempts } from '../src/release/follow/choice.ts';

/** Each letter is a module's new release. `works` judges the letters that would then be live. */
function update(offered, works) {
  const attempts = updateAttempts([...offered]);
  const tried = [];
  let live = '';
  let step = attempts.next();
  while (!step.done) {
    const set = step.value.join('');
    const next = [...live, ...set].sort().join('');
    tried.push(set);
    if (works(next)) live = next;
    step = attempts.next(works(next) ? [] : [set]);
  }
  return { tried: tried.join(' '), live, refused: step.value.join(' ') };
}

const oneOf =
  (...sites) =>
  (site) =>
    sites.includes(site);

test.each([
  ['a reload with no new release', '', oneOf(''), '', '', ''],
  ['all work', 'abc', oneOf('abc'), 'abc', 'abc', ''],
  ['the only one is broken', 'a', oneOf(), 'a', '', 'a'],
  ['one of two is broken', 'ab', oneOf('b'), 'ab a b a', 'b', 'a'],
  ['both are broken', 'ab', oneOf(), 'ab a b', '', 'a b'],
  ['one needs another first', 'abc', oneOf('b', 'ab'), 'abc a b c a c c', 'ab', 'c'],
  ['two only fit together', 'abc', oneOf('ac'), 'abc a b c bc ac b', 'ac', 'b'],
  ['no three work, nor any two', 'abc', oneOf(), 'abc a b c bc ac ab', '', 'a b c'],
])('update: %s', (_, offered, works, tried, live, refused) => {
  expect(update(offered, works)).toEqual({ tried, live, refused });
});

/** A module whose releases, `a1` and so on, were published on these days. The last is current. */
function history(name, days, dropped = 0) {
  const releases = days.map((day, at) => ({
    id: `${name}${at + 1}`,
    previous: at > 0 ? `${name}${at}` : undefined,
    published: `2026-01-${String(day).padStart(2, '0')}`,
  }));
  return [{ name, pointer: { releases: releases.slice(dropped).reverse() } }, releases.at(-1).id];
}

function startsOf(modules, problem) {
  const tried = [];
  for (let start = { on: 'current' }; start.on !== 'regardless'; ) {
    start = nextStart(start, new Map(modules), problem);
    tried.push(start.on === 'earlier' ? [...start.releases.values()].join('+') : start.on);
  }
  return tried.join(' ');
}

const two = [history('a', [1, 2]), history('b', [3, 4, 5])];
const days = Array.from({ length: 13 }, (_, at) => at + 1);

test.each([
  ['nothing to go back to', [history('a', [1])], undefined, ''],
  ['the latest change goes first', two, undefined, 'b2 b1 b1+a1'],
  ['the module at fault goes first', two, { module: 'a' }, 'a1 a1+b2 a1+b1'],
  ['an importer is not at fault', two, { module: 'a', chain: ['a', 'b/x'] }, 'b2 b1 b1+a1'],
  ['a pruned release is not tried', [history('a', [1, 2, 3], 1)], undefined, 'a2'],
  ['a store that is down lists none', [[{ name: 'a' }, 'a2']], undefined, ''],
  ['ten steps at most', [history('a', days)], undefined, 'a12 a11 a10 a9 a8 a7 a6 a5 a4 a3'],
])('start: %s', (_, modules, problem, earlier) => {
  const expected = ['last-good', earlier, 'regardless'].filter(Boolean).join(' ');
  expect(startsOf(modules, problem)).toBe(expected);
});

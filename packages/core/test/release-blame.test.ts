import { expect, test } from 'vitest';
import { BackOff } from '../src/release/follow/back-off.ts';
import { Blame } from '../src/release/follow/blame.ts';

const MINUTE = 60_000;
const NOW = 1000 * MINUTE;

function suspect(name, minutesLive, server = { exports: { routes: {} } }) {
  const release = name === 'hub' ? undefined : `${name}-1`;
  const artifact = { folder: `/copies/${name}`, server: { name, ...server } };
  return { artifact, release, since: NOW - minutesLive * MINUTE };
}

const SITE = [
  suspect('hub', 0),
  suspect('shop', 500),
  suspect('blog', 5),
  suspect('react', 10, { exports: { react: { package: {} } } }),
];
const stack = (...names) => ({ files: names.map((name) => `file:///copies/${name}/server/a.mjs`) });

/** After how many such losses there is a verdict, and what it is. */
function verdictOn(loss, { suspects = SITE, gap = 0 } = {}) {
  const blame = new Blame();
  for (let count = 1; count <= 10; count++) {
    const verdict = blame.add(
      { phase: 'serving', files: [], ...loss },
      suspects,
      NOW + count * gap,
    );
    if (verdict) return [count, verdict.module, verdict.isSure];
  }
}

test.each([
  [
    'the innermost module on the stack, however old',
    stack('shop', 'blog', 'hub'),
    [3, 'shop', true],
  ],
  ['the caller of a provider', stack('react', 'shop'), [3, 'shop', true]],
  ["nobody, in the hub's own code", stack('react', 'hub', 'blog'), undefined],
  [
    'the module that did not load',
    { phase: 'starting', failure: { module: 'shop' } },
    [3, 'shop', true],
  ],
  ['the latest release, with no stack', {}, [3, 'blog', false]],
  ['the same, but slowly, for kills from outside', { isKilled: true }, [6, 'blog', false]],
  [
    'nobody, where replaced code may be the cause',
    { phase: 'worn', ...stack('shop-0') },
    undefined,
  ],
  ['nobody, for a worker that never served', { phase: 'starting' }, undefined],
])('lost workers are put down to %s', (_, loss, verdict) => {
  expect(verdictOn(loss)).toEqual(verdict);
});

test('a release is not blamed for rare losses, nor for nameless ones once it has proved itself', () => {
  expect(verdictOn(stack('shop'), { gap: 6 * MINUTE })).toBeUndefined();
  expect(verdictOn({}, { suspects: SITE.slice(0, 2) })).toBeUndefined();
});

test('failed work is tried again after pauses that double up to a minute', async () => {
  let now = 0;
  const backOff = new BackOff(() => now);
  const tried = [];
  const fail = async () => Promise.reject(new Error(`try ${tried.push(now / 1000)}`));
  for (; now < 200_000; now += 1000) {
    const error = await backOff.run('a', fail).catch((thrown) => thrown);
    expect(error.message).toBe(`try ${tried.length}`);
  }
  expect(tried).toEqual([0, 2, 6, 14, 30, 62, 122, 182]);
  expect(await backOff.run('b', async () => 'other')).toBe('other');
  backOff.clear();
  expect(await backOff.run('a', async () => 'mended')).toBe('mended');
});

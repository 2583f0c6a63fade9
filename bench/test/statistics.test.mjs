import { expect, test } from 'vitest';
import { interleave } from '../lib/interleave.mjs';
import { summarize, table } from '../lib/report.mjs';
import { ratioOf } from '../lib/statistics.mjs';

/** Gives factors around 1 whose logarithms are normal, from the Park-Miller generator. */
function noise(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return (deviation) =>
    Math.exp(deviation * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));
}

/** Runs of one second on a machine that gets slower and slower. The true ratio is 0.8. */
async function measure(deviation, target, random = noise(1)) {
  const turns = [];
  const side = (name, rate) => () => rate * random(deviation) * 0.99 ** turns.push(name);
  const contenders = { ours: side('ours', 80), other: side('other', 100) };
  const rowsOf = (samples) => [{ ...samples, ...target }];
  const [row] = await interleave(contenders, 200, rowsOf, () => turns.length * 1000);
  return { ...summarize(row), turns };
}

test('the interval is the one worked out by hand', () => {
  // The logarithms are 1, 2 and 3, so their standard error is 1 / √3.
  const { ratio, low, high } = ratioOf([1, 2, 3].map(Math.exp), [1, 1, 1]);
  expect(Math.log(ratio)).toBeCloseTo(2);
  expect(Math.log(low)).toBeCloseTo(2 - 2.484);
  expect(Math.log(high)).toBeCloseTo(2 + 2.484);
});

test.each([2, 4, 7, 30])('95 intervals in 100 of %i pairs have the true ratio', (length) => {
  const random = noise(length);
  const covers = () => {
    const loads = Array.from({ length }, () => random(1));
    const side = (rate) => loads.map((load) => load * rate * random(0.1));
    const { low, high } = ratioOf(side(80), side(100));
    return low <= 0.8 && high >= 0.8;
  };
  const share = Array.from({ length: 2000 }).filter(covers).length / 2000;
  expect(Math.abs(share - 0.95)).toBeLessThan(0.015);
});

test('steady runs end early, in an order that cancels drift', async () => {
  const { turns, ratio, decided, holds } = await measure(0, { min: 0.7 });
  expect(turns).toEqual(Array(5).fill(['ours', 'other', 'other', 'ours']).flat());
  expect(ratio).toBeCloseTo(0.8, 6);
  expect({ decided, holds }).toEqual({ decided: true, holds: true });
});

test('noisy runs go on until the interval is narrow, or the time is spent', async () => {
  const noisy = await measure(0.08, { min: 0.9 });
  expect(noisy).toMatchObject({ decided: true, holds: false });
  expect(noisy.high - noisy.ratio).toBeLessThanOrEqual(0.03);
  expect(noisy.turns.length).toSatisfy((length) => length > 20 && length < 200);
  const wild = await measure(0.5, { min: 0.4 });
  expect(wild).toMatchObject({ decided: false, holds: true, turns: { length: 200 } });
});

test('a ratio that is at its target is seldom given a side', async () => {
  const random = noise(7);
  let sides = 0;
  for (let run = 0; run < 200; run++) {
    if ((await measure(0.05, { min: 0.8 }, random)).holds !== null) sides++;
  }
  expect(sides).toBeLessThan(25);
});

test.each([
  [[8], { min: 0.8 }, '≥ 0.8 holds'],
  [[0], { min: 1 }, '≥ 1 MISSED'],
  [[10, 10, 10], { max: 1 }, '≤ 1 holds'],
  [[7.99, 8, 8.01], { min: 0.8 }, '≥ 0.8 undecided'],
  [[7, 8, 9], { min: 0.5 }, '≥ 0.5 undecided, all of it holds'],
  [[7, 8, 9], { max: 0.5 }, '≤ 0.5 undecided, all of it MISSES'],
  [[7, 8, 9], {}, 'undecided'],
])('%j of 10 with the target %j reads "%s"', (ours, target, verdict) => {
  const row = summarize({
    work: '',
    unit: '',
    beside: '',
    ours,
    other: ours.map(() => 10),
    ...target,
  });
  expect(table([row]).split('|').at(-2).trim()).toBe(verdict);
});

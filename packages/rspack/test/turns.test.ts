import { setImmediate as nextTask } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { takeTurn } from '../src/turns.ts';

afterEach(() => vi.useRealTimers());

test('turns are given in order, each once the one before has ended', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const ends = [];
  const begun = [];
  for (const name of ['a', 'b', 'c']) {
    takeTurn().then((end) => {
      begun.push(name);
      ends.push(end);
    });
  }
  for (const expected of ['a', 'ab', 'abc']) {
    await nextTask();
    expect(begun.join('')).toBe(expected);
    ends.at(-1)();
  }
  await nextTask();
  expect(vi.getTimerCount()).toBe(0);
});

test('a turn that only waits, perhaps for a later one, does not hold that one up', async () => {
  await takeTurn();
  const end = await takeTurn();
  expect(end).toBeTypeOf('function');
  end();
});

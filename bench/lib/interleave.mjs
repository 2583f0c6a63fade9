import { isNarrow, meets, ratioOf } from './statistics.mjs';

/** Fewer rounds than this may agree by luck. */
const TRUSTED = 10;

let budget = 1;

/** Multiplies every suite's seconds and counts. */
export function setBudget(factor) {
  budget = factor;
}

export const budgeted = (amount) => amount * budget;
export const budgetedCount = (count) => Math.ceil(budgeted(count));

const narrow = ({ ours, other }) => isNarrow(ratioOf(ours, other));
const acrossTarget = (row) =>
  (row.min ?? row.max) !== undefined && meets(ratioOf(row.ours, row.other), row) === null;

/**
 * Takes rounds of one sample for each name, every second one backwards, and gives the rows that
 * `rowsOf` makes of the samples, by name. It ends when their intervals are narrow, or after `seconds`.
 */
export async function untilNarrow(
  names,
  takeRound,
  seconds,
  rowsOf,
  now = () => performance.now(),
) {
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const began = now();
  let isClose = false;
  for (let rounds = 2; ; rounds += 2) {
    for (const order of [names, names.toReversed()]) {
      const round = await takeRound(order);
      for (const name of names) samples[name].push(round[name]);
    }
    const rows = rowsOf(samples);
    const spentAfterNext = ((now() - began) * (rounds + 2)) / rounds;
    if (spentAfterNext > budgeted(seconds) * 1000) return rows;
    if (isClose || rounds < TRUSTED || !rows.every(narrow)) continue;
    // A close call gets all of its time. To stop as soon as it fell on one side would pick that side.
    isClose = rows.some(acrossTarget);
    if (!isClose) return rows;
  }
}

/** For contenders that each give a sample when called. */
export function interleave(contenders, seconds, rowsOf, now) {
  const takeRound = async (order) => {
    const round = {};
    for (const name of order) round[name] = await contenders[name]();
    return round;
  };
  return untilNarrow(Object.keys(contenders), takeRound, seconds, rowsOf, now);
}

/** For the usual case: `ours` and `other`, and one row. */
export async function compare(contenders, seconds, row) {
  return (await interleave(contenders, seconds, (samples) => [{ ...row, ...samples }]))[0];
}

/** Where each sample is several figures: one of them, by contender. */
export const pick = (samples, key) =>
  Object.fromEntries(
    Object.entries(samples).map(([name, list]) => [name, list.map((sample) => sample[key])]),
  );

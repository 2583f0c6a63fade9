// What paired samples say of a ratio. The two of a pair were taken side by side, so the machine's
// drift cancels in their quotient.

/** Student's t for 95%, by degrees of freedom. Past the table, a series is exact enough. */
const T = [12.706, 4.303, 3.182, 2.776, 2.571];
const studentT = (freedom) => T[freedom - 1] ?? 1.96 + 2.372 / freedom + 3.3 / freedom ** 2;

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** The geometric mean, as the ratio of two of those is the mean of the pairs' ratios. */
export function typical(samples) {
  const isConstant = samples.every((sample) => sample === samples[0]);
  return isConstant ? samples[0] : Math.exp(mean(samples.map(Math.log)));
}

/** The ratio, with its 95% confidence interval. A single pair is a count or a size, and exact. */
export function ratioOf(ours, other) {
  if (ours.length !== other.length)
    throw new Error(`${ours.length} samples cannot be paired with ${other.length}.`);
  const ratio = typical(ours) / typical(other);
  if (ours.length === 1) return { ratio, low: ratio, high: ratio };
  const logs = ours.map((sample, at) => Math.log(sample / other[at]));
  const centre = mean(logs);
  const freedom = logs.length - 1;
  const standardError = Math.sqrt(mean(logs.map((log) => (log - centre) ** 2)) / freedom);
  const factor = Math.exp(studentT(freedom) * standardError);
  return { ratio, low: ratio / factor, high: ratio * factor };
}

/** Within ±0.03. Above 1 that is ±3%, which asks no more than if the sides were swapped. */
export const isNarrow = ({ ratio, high }) => high - ratio <= 0.03 * Math.max(1, ratio);

/** Whether the whole interval meets the target, or misses it. Null if it lies across, or for no target. */
export function meets({ low, high }, { min, max }) {
  if (min === undefined && max === undefined) return null;
  if (high < (min ?? 0) || low > (max ?? Infinity)) return false;
  return low >= (min ?? 0) && high <= (max ?? Infinity) ? true : null;
}

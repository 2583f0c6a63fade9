import { isNarrow, meets, ratioOf, typical } from './statistics.mjs';

/**
 * A row has `work`, `unit`, `beside`, as many samples of `ours` as of `other`, and may bound their
 * ratio by `min` or `max`. It is decided if its interval is narrow, and on one side of that bound.
 */
export function summarize({ ours, other, ...row }) {
  const interval = ratioOf(ours, other);
  const holds = meets(interval, row);
  const hasTarget = (row.min ?? row.max) !== undefined;
  return {
    ...row,
    ours: { typical: typical(ours), samples: ours },
    other: { typical: typical(other), samples: other },
    ...interval,
    holds,
    decided: isNarrow(interval) && (!hasTarget || holds !== null),
  };
}

const figure = (number) => number.toLocaleString('en', { maximumSignificantDigits: 3 });
const quotient = (number) => {
  if (number >= 10) return figure(number);
  return number > 0 && number < 0.01 ? number.toPrecision(2) : number.toFixed(2);
};

function verdict({ min, max, holds, decided }) {
  if ((min ?? max) === undefined) return decided ? '' : 'undecided';
  const target = min === undefined ? `≤ ${max}` : `≥ ${min}`;
  if (decided) return `${target} ${holds ? 'holds' : 'MISSED'}`;
  if (holds === null) return `${target} undecided`;
  return `${target} undecided, ${holds ? 'all of it holds' : 'all of it MISSES'}`;
}

/** As Markdown, so that the manual can take it as it is. */
export function table(rows) {
  const lines = [
    ['Work', 'Ours', 'Beside', 'Theirs', 'Ratio', 'Interval (pairs)', 'Target'],
    ...rows.map((row) => {
      const { work, unit, ours, beside, other, ratio, low, high } = row;
      const pairs = ours.samples.length;
      return [
        `${work} (${unit})`,
        figure(ours.typical),
        beside,
        figure(other.typical),
        quotient(ratio),
        pairs > 1 ? `${quotient(low)}–${quotient(high)} (${pairs})` : '',
        verdict(row),
      ];
    }),
  ];
  const widths = lines[0].map((_, at) => Math.max(...lines.map((cells) => cells[at].length)));
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return lines
    .map((cells) => `| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
    .join('\n');
}

function describe(samples) {
  const sorted = [...samples].sort((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  const median = (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
  return { median, spread: (sorted.at(-1) - sorted[0]) / 2 / median, samples };
}

/** A row has `work`, `unit`, `beside`, samples of `ours` and `other`, and may bound their ratio by `min` or `max`. */
export function summarize({ ours, other, ...row }) {
  const sides = { ours: describe(ours), other: describe(other) };
  const ratio = sides.ours.median / sides.other.median;
  const hasTarget = row.min !== undefined || row.max !== undefined;
  const holds = hasTarget ? ratio >= (row.min ?? 0) && ratio <= (row.max ?? Infinity) : null;
  return { ...row, ...sides, ratio, holds };
}

function figure({ median, spread, samples }) {
  const number = median.toLocaleString('en', { maximumSignificantDigits: 3 });
  return samples.length > 1 ? `${number} ±${Math.round(spread * 100)}%` : number;
}

/** As Markdown, so that the manual can take it as it is. */
export function table(rows) {
  const lines = [
    ['Work', 'Ours', 'Beside', 'Theirs', 'Ratio', 'Target'],
    ...rows.map(({ work, unit, ours, beside, other, ratio, min, max, holds }) => [
      `${work} (${unit})`,
      figure(ours),
      beside,
      figure(other),
      ratio.toFixed(2),
      holds === null
        ? ''
        : `${min === undefined ? `≤ ${max}` : `≥ ${min}`} ${holds ? 'holds' : 'MISSED'}`,
    ]),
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

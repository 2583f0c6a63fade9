import { statSync } from 'node:fs';
import path from 'node:path';
import type { Artifact } from './artifact.ts';
import { ENDINGS } from './encodings.ts';

/** Bytes of a module's public files. */
export interface Sizes {
  js: number;
  css: number;
  other: number;
  /** All of them, as a browser that takes brotli gets them. */
  sent: number;
}

export function sizesOf({ client, folder }: Artifact): Sizes {
  const sizes = { js: 0, css: 0, other: 0, sent: 0 };
  for (const [name, { size }] of Object.entries(client.files)) {
    sizes[/\.m?js$/.test(name) ? 'js' : name.endsWith('.css') ? 'css' : 'other'] += size;
    const packed = path.join(folder, 'client', name + ENDINGS.br);
    sizes.sent += statSync(packed, { throwIfNoEntry: false })?.size ?? size;
  }
  return sizes;
}

export function formatBytes(bytes: number): string {
  return bytes === 0 ? '-' : `${(bytes / 1000).toFixed(1)} kB`;
}

/** Columns of text: the first aligned left, the others right. */
function formatTable(rows: string[][]): string {
  const widths = (rows[0] ?? []).map((_, at) =>
    Math.max(...rows.map((row) => row[at]?.length ?? 0)),
  );
  const align = (cell: string, at: number): string =>
    at === 0 ? cell.padEnd(widths[at] ?? 0) : cell.padStart(widths[at] ?? 0);
  return rows.map((row) => `  ${row.map(align).join('   ')}`).join('\n');
}

export function formatSizes(modules: readonly { name: string; sizes: Sizes }[]): string {
  return formatTable([
    ['Module', 'JS', 'CSS', 'Other', 'All, brotli'],
    ...modules.map(({ name, sizes: { js, css, other, sent } }) => [
      name,
      ...[js, css, other, sent].map(formatBytes),
    ]),
  ]);
}

export function sizeTable(artifacts: readonly Artifact[]): string {
  return formatSizes(artifacts.map((each) => ({ name: each.client.name, sizes: sizesOf(each) })));
}

import { formatBytes } from '../../site/sizes.ts';
import type { ModuleReport } from '../report.ts';
import { Html, html } from './html.ts';
import { layOut } from './layout.ts';

const WIDTH = 204;
const GAP = 104;
/** From this many modules in a column, each gets one line. */
const CROWDED = 12;

function shorten(text: string, most: number): string {
  return text.length > most ? `${text.slice(0, most / 2 - 1)}…${text.slice(-most / 2)}` : text;
}

function label({ name, version, sizes }: ModuleReport, isCompact: boolean): Html {
  const size = sizes.sent > 0 ? formatBytes(sizes.sent) : 'no files';
  // On one line, a long name takes the room of the size.
  if (isCompact && name.length > 13) return html`<text x="24" y="17">${shorten(name, 20)}</text>`;
  return isCompact
    ? html`<text x="24" y="17">${name}</text>
<text class="note" x="${WIDTH - 10}" y="17" text-anchor="end">${size}</text>`
    : html`<text x="24" y="24">${shorten(name, 20)}</text>
<text class="note" x="24" y="42">${shorten(version, 14)} · ${size}</text>`;
}

/** The module graph as SVG. Pointing at a module lights up all its edges, with no script. */
export function drawGraph(modules: ModuleReport[]): Html {
  const ids = new Map(modules.map(({ name }, at) => [name, `m${at}`]));
  const { columns, edges } = layOut(
    modules.map(({ name, links, uses }) => ({ name, needs: [...new Set([...links, ...uses])] })),
  );
  const height = Math.max(...columns.map(({ length }) => length * (length >= CROWDED ? 31 : 82)));
  const boxes = new Map(
    columns.flatMap((column, depth) => {
      const tall = column.length >= CROWDED ? 25 : 54;
      const step = Math.min(height / column.length, Math.max(96, height / 7));
      return column.map((name, at) => {
        const middle = Math.round(height / 2 + (at - (column.length - 1) / 2) * step);
        return [name, { x: depth * (WIDTH + GAP), middle, tall }] as const;
      });
    }),
  );
  const boxOf = (name: string) => boxes.get(name) ?? { x: 0, middle: 0, tall: 0 };

  const lines = edges.map(({ from, to, implied }) => {
    const [a, b] = [boxOf(from), boxOf(to)];
    const [start, end] = [a.x + WIDTH, b.x - 7];
    return html`<path class="edge ${implied ? 'implied' : ''} ${ids.get(from)} ${ids.get(to)}"
d="M${start} ${a.middle}C${start + GAP * 0.6} ${a.middle} ${end - GAP * 0.6} ${b.middle} ${end} ${b.middle}"/>`;
  });
  const nodes = modules.map((module) => {
    const { name, role, version } = module;
    const { x, middle, tall } = boxOf(name);
    const near = edges.flatMap(({ from, to }) =>
      from === name ? [to] : to === name ? [from] : [],
    );
    return html`<a href="#module-${name}" id="${ids.get(name)}" class="node ${role} ${[name, ...near].map((each) => ids.get(each)).join(' ')}">
<g transform="translate(${x} ${middle - tall / 2})"><title>${name} ${version}, ${role}</title>
<rect width="${WIDTH}" height="${tall}" rx="${tall > 30 ? 10 : 6}"/><circle cx="13" cy="${tall > 30 ? 19.5 : 12.5}" r="3.5"/>
${label(module, tall < 30)}</g></a>`;
  });
  const lighting = [...ids.values()].map(
    (id) => `svg:has(#${id}:is(:hover,:focus-visible)) .${id}{--lit:1;--line:var(--accent)}`,
  );
  const width = columns.length * (WIDTH + GAP) - GAP + 4;
  return html`<style>${new Html(lighting.join(''))}</style>
<svg viewBox="-2 0 ${width} ${height}" style="max-width:${width}px;min-width:${Math.round(width * 0.7)}px" role="group" aria-label="Module graph">
<marker id="tip" viewBox="0 0 8 8" refX="1" refY="4" markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path d="M0 0 8 4 0 8z"/></marker>
${lines}${nodes}</svg>`;
}

import { formatBytes } from '../../site/sizes.ts';
import type { ModuleReport, Offer, Report } from '../report.ts';
import { drawGraph } from './graph.ts';
import { Html, html } from './html.ts';
import { STYLES } from './styles.ts';

const KINDS = ['js', 'css', 'other'] as const;
const MOST_CHIPS = 8;

/** Module names as links to their cards. A long list folds. */
type Chips = (names: string[]) => Html;

function chipsOf(modules: ModuleReport[]): Chips {
  const roles = new Map(modules.map(({ name, role }) => [name, role]));
  const chip = (name: string): Html =>
    html`<a class="chip ${roles.get(name)}" href="#module-${name}">${name}</a>`;
  return (names) => {
    if (names.length === 0) return html`<small>no other module</small>`;
    if (names.length <= MOST_CHIPS) return html`${names.map(chip)}`;
    const rest = names.slice(MOST_CHIPS - 2);
    return html`${names.slice(0, MOST_CHIPS - 2).map(chip)}<details><summary>${rest.length} more</summary>${rest.map(chip)}</details>`;
  };
}

function offerName({ name, only }: Offer): Html {
  return html`<code>${name}</code>${only && html` <small>${only} only</small>`}`;
}

function packageTable(modules: ModuleReport[], chips: Chips): Html {
  const rows = modules
    .flatMap(({ name, packages }) => packages.map((offer) => ({ provider: name, offer })))
    .sort((a, b) => a.offer.name.localeCompare(b.offer.name, 'en'))
    .map(
      ({ provider, offer }) => html`<tr><td>${offerName(offer)}<td>${offer.version}
<td>${chips([provider])}<td class="wide">${chips(offer.users)}`,
    );
  if (rows.length === 0) return html`<p>No module provides a package.</p>`;
  return html`<p>Each is loaded once, from its provider.</p><div class="card"><table id="packages">
<tr><th>Package<th>Version<th>Provided by<th>Imported by${rows}</table></div>`;
}

function sizeTable(modules: ModuleReport[], chips: Chips, sent: string): Html {
  const total = ({ sizes }: ModuleReport): number => sizes.js + sizes.css + sizes.other;
  const most = Math.max(1, ...modules.map(total));
  const rows = modules
    .toSorted((a, b) => total(b) - total(a))
    .map(
      (module) => html`<tr><td>${chips([module.name])}<td class="wide">
<div class="bar" style="width:${((total(module) / most) * 100).toFixed(1)}%">
${KINDS.map((kind) => html`<i class="${kind}" style="flex:${module.sizes[kind]}"></i>`)}</div>
${[...KINDS, 'sent' as const].map((kind) => html`<td class="number">${formatBytes(module.sizes[kind])}`)}`,
    );
  return html`<div class="card"><table id="sizes"><tr><th>Module
<th><div class="legend"><span class="js">JS</span><span class="css">CSS</span><span class="other">Other</span></div>
${['JS', 'CSS', 'Other', sent].map((title) => html`<th class="number">${title}`)}${rows}</table></div>`;
}

function moduleCard(module: ModuleReport, chips: Chips): Html {
  const { name, version, role, links, uses, packages, exports, bundled } = module;
  const row = (title: string, items: unknown[], content: Html | Html[]): Html | false =>
    items.length > 0 && html`<dt>${title}<dd>${content}`;
  const idle = links.filter((each) => !uses.includes(each));
  return html`<section class="card ${role}" id="module-${name}"><h3>${name} <small>${version} · ${role}</small></h3><dl>
${row(
  'Provides',
  packages,
  packages.map((offer) => html`<div>${offerName(offer)} <small>${offer.version}</small></div>`),
)}
${row(
  'Exports',
  exports,
  exports.map(
    (offer) => html`<div>${offerName(offer)} <small>to</small> ${chips(offer.users)}</div>`,
  ),
)}
${row('Imports', uses, chips(uses))}${row('Also links', idle, chips(idle))}
${row(
  'Bundles',
  bundled,
  bundled.map(
    (item) =>
      html`<div><code>${item.name}</code> <small title="Before minification">${item.version} · ${formatBytes(item.bytes)}</small></div>`,
  ),
)}
</dl></section>`;
}

/** The report as one page that needs no script and no other file. */
export function renderPage({ modules, warnings }: Report, isDev = false): string {
  const [hub] = modules;
  const chips = chipsOf(modules);
  const sent = isDev ? 'All' : 'All, brotli';
  const notes = warnings.map(
    ({ code, module, cause, remedy }) => html`<div class="card warning"><code>${code}</code>
<div>${module && `${module}: `}${cause}</div><p>${remedy}</p></div>`,
  );
  return html`<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>${hub?.name}: composition</title><link rel="icon" href="data:,"><style>${new Html(STYLES)}</style>
<header><div><p>Esmx composition${isDev && ', in development'}</p><h1>${hub?.name} <small>${hub?.version}</small></h1></div><dl>
<div><dt>Modules<dd>${modules.length}</div>
<div><dt>Shared packages<dd>${modules.flatMap(({ packages }) => packages).length}</div>
<div><dt>${isDev ? 'All files' : 'All files, brotli'}<dd>${formatBytes(modules.reduce((sum, { sizes }) => sum + sizes.sent, 0))}</div>
<div><dt>Warnings<dd>${notes.length > 0 ? html`<a class="alarm" href="#warnings">${notes.length}</a>` : 0}</div>
</dl></header><main>
<h2>Graph</h2><p>An arrow leads to what a module needs. Point at a module to see the arrows that a longer way implies.</p>
<div class="card"><div class="legend"><span class="hub">Hub</span><span class="remote">Remote</span><span class="provider">Provider</span></div>
${drawGraph(modules)}</div>
${notes.length > 0 && html`<h2 id="warnings">Warnings</h2>${notes}`}
<h2>Shared packages</h2>${packageTable(modules, chips)}
<h2>Sizes</h2><p>All of a module's public files; a page loads only some.${isDev && ' These are development builds: run "esmx inspect" for what visitors get.'}</p>
${sizeTable(modules, chips, sent)}
<h2>Modules</h2><p>What each one offers, and what it takes.</p><div class="modules">${modules.map((module) => moduleCard(module, chips))}</div>
</main></html>
`.text;
}

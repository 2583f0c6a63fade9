import { formatDiagnostic } from '@esmx/import';
import { formatSizes } from '../site/sizes.ts';
import type { ModuleReport, Offer, Report } from './report.ts';

export function count(n: number, noun: string): string {
  return `${n} ${noun}${n === 1 ? '' : 's'}`;
}

/** Indents a list to a column, in lines of about 100 characters. */
function wrap(names: string[], indent: number): string {
  const lines = [''];
  for (const [at, name] of names.entries()) {
    const last = lines.at(-1) ?? '';
    if (last && indent + last.length + name.length > 98) lines.push('');
    lines[lines.length - 1] += `${name}${at < names.length - 1 ? ', ' : ''}`;
  }
  return lines.map((line) => line.trimEnd()).join(`\n${' '.repeat(indent)}`);
}

function section({ name, version, role, links, packages, exports }: ModuleReport): string {
  const label = (offer: Offer): string =>
    (offer.version ? `${offer.name} ${offer.version}` : offer.name) +
    (offer.only ? ` (${offer.only})` : '');
  const width = Math.max(...[...packages, ...exports].map((offer) => label(offer).length));
  const line = (verb: string) => (offer: Offer) =>
    `  ${verb} ${label(offer).padEnd(width)}  ${offer.users.length > 0 ? `→ ${wrap(offer.users, width + 15)}` : '→ no other module'}`;
  return [
    `${name} ${version} (${role})`,
    ...(links.length > 0 ? [`  links    ${wrap(links, 11)}`] : []),
    ...packages.map(line('provides')),
    ...exports.map(line('exports ')),
  ].join('\n');
}

export function formatReport({ modules, warnings }: Report): string {
  const notes = warnings.map((warning) => `Warning ${formatDiagnostic(warning)}`);
  return [...modules.map(section), formatSizes(modules), ...notes].join('\n\n');
}

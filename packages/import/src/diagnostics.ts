import { closest, distance } from 'fastest-levenshtein';
import type { Env } from './manifest/format.ts';

/** A problem that a developer can mend. The codes are stable; docs/errors.md lists them. */
export interface Diagnostic {
  code: string;
  cause: string;
  remedy: string;
  module?: string;
  /** A path, which may end in `:line:column`. */
  file?: string;
  /** The source lines around the problem. */
  frame?: string;
  /** The way to the problem: modules from the hub down, then a source file and a specifier. */
  chain?: string[];
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { code, cause, remedy, module, file, frame, chain } = diagnostic;
  const lines = [`[${code}] ${module ? `${module}: ` : ''}${cause}`];
  if (file) lines.push(`  File:  ${file}`);
  if (frame) lines.push(frame.replace(/^/gm, '  '));
  if (chain) lines.push(`  Chain: ${chain.join(' → ')}`);
  return [...lines, `  Fix:   ${remedy}`].join('\n');
}

/** An error whose message says all there is to say, so commands print it without a stack. */
export class EsmxError extends Error {
  override readonly name = 'EsmxError';
  /** The code of the first diagnostic. */
  readonly code: string;
  readonly diagnostics: readonly Diagnostic[];

  constructor(diagnostics: Diagnostic | readonly Diagnostic[], options?: ErrorOptions) {
    const list = [diagnostics].flat();
    super(list.map(formatDiagnostic).join('\n\n'), options);
    this.code = list[0]?.code ?? '';
    this.diagnostics = list;
  }
}

const MOST_LISTED = 20;

/** Lists what is on offer, after a guess at which one was meant. */
export function suggest(wanted: string, offered: readonly string[]): string {
  if (offered.length === 0) return 'Nothing is on offer.';
  const guess = closest(wanted, offered);
  const near = distance(wanted, guess) <= Math.max(2, wanted.length / 4);
  const more = offered.length > MOST_LISTED ? ` and ${offered.length - MOST_LISTED} more` : '';
  const list = `On offer: ${offered.slice(0, MOST_LISTED).join(', ')}${more}.`;
  return near ? `Did you mean "${guess}"? ${list}` : list;
}

/** The catalogue of manifest and link problems. */
export const diagnose = {
  badManifest: (file: string, problem: string): Diagnostic => ({
    code: 'BAD_MANIFEST',
    file,
    cause: `The manifest is damaged: ${problem}.`,
    remedy: 'Run "esmx build" in that module again, or fetch its artifact again.',
  }),
  newerManifest: (file: string, found: number, known: number): Diagnostic => ({
    code: 'NEWER_MANIFEST',
    file,
    cause: `The manifest has format ${found}, and this version of Esmx reads up to ${known}.`,
    remedy: 'Upgrade Esmx here, or build that module with the version used here.',
  }),
  linkCycle: (cycle: string[]): Diagnostic => ({
    code: 'LINK_CYCLE',
    cause: `Modules link each other in a ring: ${cycle.join(' → ')}.`,
    remedy: 'Move what they share into a module of its own, and remove one of these links.',
  }),
  missingModule: (name: string, linked: string[]): Diagnostic => ({
    code: 'MISSING_MODULE',
    cause: `The module "${name}" is not linked. ${suggest(name, linked)}`,
    remedy: `Add "${name}" to modules.links in src/entry.node.ts.`,
  }),
  missingExport: (supplier: string, name: string, offered: string[]): Diagnostic => ({
    code: 'MISSING_EXPORT',
    cause: `${supplier} has no export "${name}". ${suggest(name, offered)}`,
    remedy: `Correct the import, or add "${name}" to modules.exports of ${supplier}.`,
  }),
  wrongSide: (supplier: string, name: string, env: Env): Diagnostic => ({
    code: 'WRONG_SIDE',
    cause: `${supplier} does not export "${name}" for the ${env}, only for the other side.`,
    remedy: `Keep this import out of ${env} code, for instance behind "import.meta.env.SSR".`,
  }),
  missingName: (specifier: string, supplier: string, name: string, all: string[]): Diagnostic => ({
    code: 'MISSING_NAME',
    cause: `"${specifier}" from ${supplier} does not export "${name}". ${suggest(name, all)}`,
    remedy: `Correct the import, or use a build of ${supplier} that has this name.`,
  }),
  missingProvider: (name: string): Diagnostic => ({
    code: 'MISSING_PROVIDER',
    cause: `It was built to share "${name}", which no linked module provides.`,
    remedy: `Link a module that exports "pkg:${name}", or build this module again to bundle it.`,
  }),
  missingSubpath: (specifier: string, provider: string, offered: string[]): Diagnostic => ({
    code: 'MISSING_SUBPATH',
    cause: `"${specifier}" is part of a package that ${provider} shares, but is not shared itself; bundling it would load a second copy. ${suggest(specifier, offered)}`,
    remedy: `Add "pkg:${specifier}" to modules.exports of ${provider}.`,
  }),
  leftOutSubpath: (specifier: string, provider: string, env: Env, why: string): Diagnostic => ({
    code: 'MISSING_SUBPATH',
    cause: `${provider} had to leave "${specifier}" out for the ${env}: ${why}`,
    remedy: `Add what it lacks to the dependencies of ${provider} and build that again, or keep this import out of ${env} code.`,
  }),
  versionMismatch: (name: string, wanted: string, offers: string[]): Diagnostic => ({
    code: 'VERSION_MISMATCH',
    cause: `It needs ${name} ${wanted}, but only ${offers.join(' and ')} is on offer.`,
    remedy: 'Change the range in its package.json, or link a provider of a version that fits.',
  }),
  ambiguousProvider: (specifier: string, offers: string[], decider: string): Diagnostic => ({
    code: 'AMBIGUOUS_PROVIDER',
    cause: `"${specifier}" could be ${offers.join(' or ')}.`,
    remedy: `Give "${decider}" a range of one major in its package.json, or choose in modules.imports.`,
  }),
  badMount: (exported: string, env: Env): Diagnostic => ({
    code: 'BAD_MOUNT',
    cause: `Its mount needs the export "${exported}" with the routes as its default, and the ${env} has none.`,
    remedy: `Add { ${exported}: './src/routes.ts' } to modules.exports, or name another export in mount.export.`,
  }),
  mountTaken: (path: string, holder: { module: string; path: string }): Diagnostic => ({
    code: 'MOUNT_TAKEN',
    cause: `It claims ${path}, but ${holder.module} has ${holder.path}. No mount may be at, above or below another.`,
    remedy: `Give it another mount.path, or have ${holder.module} give its own up first.`,
  }),
  duplicateProvider: (specifier: string, offers: string[]): Diagnostic => ({
    code: 'DUPLICATE_PROVIDER',
    cause: `"${specifier}" is provided twice: ${offers.join(' and ')}.`,
    remedy: `Remove "pkg:${specifier}" from modules.exports of one, and let it link the other.`,
  }),
};

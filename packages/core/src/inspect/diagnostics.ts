import type { Diagnostic } from '@esmx/import';
import { formatBytes } from '../site/sizes.ts';

/** Something that works, but that a visitor pays for or that teams will trip over. */
export interface Warning extends Diagnostic {
  /** The facts of the cause, for tools. */
  details: { modules: string[] } & Record<string, unknown>;
}

const MOST_LISTED = 8;

function list(items: string[]): string {
  const more = items.length - MOST_LISTED;
  const shown = more > 1 ? [...items.slice(0, MOST_LISTED), `${more} more`] : items;
  return new Intl.ListFormat('en-GB').format(shown);
}

export interface Duplicate {
  package: string;
  modules: string[];
  wastedBytes: number;
  /** The module that should share it, or null if that must be a new one. */
  provider: string | null;
}

/** The catalogue of what checking a composition finds, beyond link problems. */
export const diagnose = {
  duplicatePackage: (details: Duplicate, isProvided: boolean): Warning => ({
    code: 'DUPLICATE_PACKAGE',
    cause: `"${details.package}" is bundled by ${list(details.modules)}, which wastes ${formatBytes(details.wastedBytes)} before minification.`,
    remedy: isProvided
      ? `${details.provider} provides it. Build the others with that module linked, and a range that accepts its version.`
      : `Add "pkg:${details.package}" to modules.exports of ${details.provider ?? 'a new provider, and link that in the hub'}.`,
    details: { ...details },
  }),
  selectorClash: (modules: string[], selectors: string[]): Warning => ({
    code: 'SELECTOR_CLASH',
    cause: `${list(modules)} each define the global CSS ${list(selectors.map((each) => `"${each}"`))}, so the order of loading decides how a page looks.`,
    remedy: 'Use a CSS module, a scoped style or a prefix, or keep these rules in one module.',
    details: { modules, selectors },
  }),
  unreadableCss: (module: string, file: string, problem: string): Warning => ({
    code: 'UNREADABLE_CSS',
    module,
    file,
    cause: `This style sheet was not checked for clashes: ${problem}.`,
    remedy: 'Mend the CSS that it was built from.',
    details: { modules: [module] },
  }),
  damagedArtifact: (module: string, folder: string, files: string[]): Diagnostic => ({
    code: 'DAMAGED_ARTIFACT',
    module,
    file: folder,
    cause: `Files that its manifest lists are missing or altered: ${list(files)}.`,
    remedy: 'Run "esmx build --force" in that module, or fetch its artifact again.',
  }),
  checkFailed: (problem: string): Diagnostic => ({
    code: 'CHECK_FAILED',
    cause: `The check could not be finished: ${problem}`,
    remedy: 'Mend what it names, and run the command again.',
  }),
  cannotWrite: (file: string, problem: string): Diagnostic => ({
    code: 'CANNOT_WRITE',
    file,
    cause: `The page cannot be written: ${problem}.`,
    remedy: 'Name a file in a writable folder with --out.',
  }),
};

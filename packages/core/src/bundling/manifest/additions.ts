import { createRequire } from 'node:module';
import { type Manifest, packageNameOf } from '@esmx/import';
import { simple } from 'acorn-walk';
import type { Selector } from 'esquery';
import lt from 'semver/functions/lt.js';
import minVersion from 'semver/ranges/min-version.js';
import validRange from 'semver/ranges/valid.js';
import { findPackage, readPackageJson } from '../../module/packages.ts';
import { sourceName } from '../names.ts';
import { parseScript } from '../scripts/edits.ts';
import type { BuildSide } from '../side.ts';
import type { SideOutput } from './output.ts';

/**
 * Something that a package gained and that is no export, such as an option or a method, so that
 * the linker's check of names cannot see it. Packages list them in package.json, as
 * `esmx.additions`.
 */
interface Addition {
  /** The oldest versions that code which uses it works with, by package. */
  needs: Record<string, string>;
  /** ESLint-style selectors of its use, each by a word without which a file is not parsed. */
  syntax: Record<string, string>;
}

/** A file's need for a package of at least some version. */
interface Use {
  name: string;
  version: string;
  file: string;
}

type Described = Omit<Manifest, 'hash'>;

/** With those of a package's peers: a remote may name only the adapter, and not the router. */
function additionsOf(names: string[], root: string): Addition[] {
  const known = new Map<string, Addition[]>();
  const read = (name: string, from: string): Addition[] => {
    if (known.has(name)) return known.get(name) ?? [];
    known.set(name, []);
    const folder = findPackage(from, name)?.folder;
    const { esmx, peerDependencies = {} } = folder ? readPackageJson(folder) : {};
    const own = (esmx as { additions?: Addition[] } | undefined)?.additions;
    if (!folder || !own) return [];
    const all = [...own, ...Object.keys(peerDependencies).flatMap((peer) => read(peer, folder))];
    known.set(name, all);
    return all;
  };
  return [...new Set(names.flatMap((name) => read(name, root)))];
}

function findUses(scripts: SideOutput['scripts'], root: string, additions: Addition[]): Use[] {
  const signs = additions.flatMap(({ needs, syntax }) =>
    Object.entries(syntax).map(([word, selector]) => ({
      needs,
      selector,
      // Not as part of a name with dashes, such as that of a module `ssr-shop`.
      word: new RegExp(`(?<!-)\\b${word}\\b(?!-)`),
    })),
  );
  const uses: Use[] = [];
  for (const { file: absolute, code: source } of signs.length > 0 ? scripts : []) {
    const file = sourceName(root, absolute);
    const likely = signs.filter(({ word }) => word.test(source));
    if (likely.length === 0) continue;
    const has = matcherOf(source);
    const needs = likely.flatMap((sign) => (has(sign.selector) ? Object.entries(sign.needs) : []));
    uses.push(...needs.map(([name, version]) => ({ name, version, file })));
  }
  // Sorted, so that equal sources give equal manifests.
  return uses.sort((a, b) => a.file.localeCompare(b.file));
}

const selectors = new Map<string, Selector>();

function matcherOf(source: string): (selector: string) => boolean {
  const query = createRequire(import.meta.url)('esquery') as typeof import('esquery');
  const program = parseScript(source);
  if (!program) return () => false;
  // Template compilers quote keys, and selectors should not have to care.
  simple(program, {
    Property({ key }) {
      if (key.type === 'Literal') Object.assign(key, { name: key.value });
    },
  });
  return (selector) => {
    const parsed = selectors.get(selector) ?? query.parse(selector);
    selectors.set(selector, parsed);
    return query.match(program as Parameters<typeof query>[0], parsed).length > 0;
  };
}

/** The part of a range from `version` on, or nothing if it admits no older one anyway. */
function from(version: string, range = '*'): string | undefined {
  if (!lt(minVersion(range) ?? version, version)) return undefined;
  if (range === '*') return `>=${version}`;
  if (/^\^[\d.]+$/.test(range)) return `^${version}`;
  const alternatives = (validRange(range) ?? '*').split('||');
  return alternatives.map((each) => `${each} >=${version}`).join(' || ');
}

/**
 * Narrows a manifest to the versions that have all that the module's own source uses, in fields that
 * every release's linker checks.
 */
export function narrow(manifest: Described, output: SideOutput, side: BuildSide): Described {
  const { module, plan, env } = side;
  const named = [...Object.keys(manifest.ranges), ...[...output.imports.keys()].map(packageNameOf)];
  const uses = findUses(output.scripts, module.root, additionsOf(named, module.root));
  const ranges = { ...manifest.ranges };
  const imports = { ...manifest.imports };
  // A package that is not shared is bundled as installed, and so has the addition.
  for (const { name, version, file } of uses.filter(({ name }) => plan.isShared(name, env))) {
    const range = from(version, ranges[name]);
    // The linker checks only the ranges of what is imported, and routes need not import the router.
    if (!Object.keys(imports).some((specifier) => packageNameOf(specifier) === name)) {
      imports[name] = { names: {}, importer: file, from: module.moduleConfig.imports[env][name] };
    }
    if (!range) continue;
    ranges[name] = range;
    // So that the link error names the file that raised the range.
    for (const [specifier, item] of Object.entries(imports)) {
      if (packageNameOf(specifier) === name) imports[specifier] = { ...item, importer: file };
    }
  }
  return { ...manifest, ranges, imports };
}

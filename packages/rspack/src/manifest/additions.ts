import { findPackage, readPackageJson } from '@esmx/core/builder';
import { type Manifest, packageNameOf } from '@esmx/import';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { parse } from 'acorn';
import { simple } from 'acorn-walk';
import type { Selector } from 'esquery';
import lt from 'semver/functions/lt.js';
import minVersion from 'semver/ranges/min-version.js';
import validRange from 'semver/ranges/valid.js';
import { isOwnSource, sourceName, type Target } from '../target.ts';
import { fileOf } from './modules.ts';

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

type Described = { manifest: Omit<Manifest, 'hash'> };

const NAME = 'esmx-additions';

/**
 * Watches what a compiler's own source uses. The result narrows a manifest to the versions that
 * have all of it, in fields that every release's linker checks.
 */
export function watchAdditions(
  target: Target,
  compiler: Compiler,
): <Side extends Described>(side: Side) => Side {
  const additionsOf = readAdditions(target.esmx.root);
  let uses: Use[] = [];
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    compilation.hooks.finishModules.tapPromise(NAME, async () => {
      const imported = [...compilation.modules].flatMap((module) =>
        module instanceof rspack.ExternalModule ? packageNameOf(module.userRequest) : [],
      );
      const additions = additionsOf([...Object.keys(target.plan.manifest.ranges), ...imported]);
      uses = await findUses(compilation, target.esmx.root, additions);
    });
  });
  return (side) => ({ ...side, manifest: narrow(side.manifest, uses, target) });
}

/** With those of a package's peers: a remote may name only the adapter, and not the router. */
function readAdditions(root: string): (names: string[]) => Addition[] {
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
  return (names) => [...new Set(names.flatMap((name) => read(name, root)))];
}

async function findUses(
  compilation: Compilation,
  root: string,
  additions: Addition[],
): Promise<Use[]> {
  const signs = additions.flatMap(({ needs, syntax }) =>
    Object.entries(syntax).map(([word, selector]) => ({
      needs,
      selector,
      // Not as part of a name with dashes, such as that of a module `ssr-shop`.
      word: new RegExp(`(?<!-)\\b${word}\\b(?!-)`),
    })),
  );
  const uses: Use[] = [];
  for (const module of signs.length > 0 ? compilation.modules : []) {
    const file = sourceName(root, fileOf(module) ?? '/');
    if (!isOwnSource(file) || !module.type.startsWith('javascript')) continue;
    const source = module.originalSource()?.source().toString() ?? '';
    const likely = signs.filter(({ word }) => word.test(source));
    if (likely.length === 0) continue;
    const has = await matcherOf(source);
    const needs = likely.flatMap((sign) => (has(sign.selector) ? Object.entries(sign.needs) : []));
    uses.push(...needs.map(([name, version]) => ({ name, version, file })));
  }
  // Sorted, so that equal sources give equal manifests.
  return uses.sort((a, b) => a.file.localeCompare(b.file));
}

const selectors = new Map<string, Selector>();

async function matcherOf(source: string): Promise<(selector: string) => boolean> {
  const { default: query } = await import('esquery');
  let program: ReturnType<typeof parse>;
  try {
    program = parse(source, { ecmaVersion: 'latest', sourceType: 'module' });
  } catch {
    // Rspack reports the syntax error.
    return () => false;
  }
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

function narrow(
  manifest: Described['manifest'],
  uses: Use[],
  { esmx, plan, env }: Target,
): Described['manifest'] {
  const ranges = { ...manifest.ranges };
  const imports = { ...manifest.imports };
  // A package that is not shared is bundled as installed, and so has the addition.
  for (const { name, version, file } of uses.filter(({ name }) => plan.isShared(name, env))) {
    const range = from(version, ranges[name]);
    // The linker checks only the ranges of what is imported, and routes need not import the router.
    if (!Object.keys(imports).some((specifier) => packageNameOf(specifier) === name)) {
      imports[name] = { names: {}, importer: file, from: esmx.moduleConfig.imports[env][name] };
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

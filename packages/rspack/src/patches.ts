import type { Diagnostic, Esmx } from '@esmx/core';
import { type Asset, type Compilation, rspack } from '@rspack/core';
import { scriptOf } from './manifest/modules.ts';

/** Our changes to the code that Rspack writes. Each rests on a form that a new version may drop. */
export type Patch =
  'asset URLs' | 'live exports' | 'subpaths' | 'workers on a CDN' | 'retried imports';

const missed = new WeakMap<Compilation, Set<Patch>>();

/** Fails the build unless the patch found what it changes. Its result would otherwise be wrong in silence. */
export function expectApplied(compilation: Compilation, patch: Patch, isApplied: boolean): void {
  if (!isApplied) missed.set(compilation, (missed.get(compilation) ?? new Set<Patch>()).add(patch));
}

export function patchProblems(compilation: Compilation, esmx: Esmx): Diagnostic[] {
  return [...(missed.get(compilation) ?? [])].map((patch) => ({
    code: 'RSPACK_CHANGED',
    module: esmx.name,
    cause: `The patch for ${patch} does not fit the code that Rspack ${rspack.rspackVersion} wrote.`,
    remedy:
      'Install the @rspack/core that @esmx/rspack asks for, with no override, and leave "output" and the runtime as they are in the config hook.',
  }));
}

const written = new WeakMap<Compilation, [name: string, code: string][]>();

/**
 * The browser's scripts in which Rspack wrote `text`. Each look at an asset copies it out of Rspack,
 * so all patches search one copy.
 */
export function scriptsWith(compilation: Compilation, text: string): Asset[] {
  const scripts =
    written.get(compilation) ??
    compilation
      .getAssets()
      .filter(({ name }) => name.endsWith('.js'))
      .map(({ name, source }): [string, string] => [name, source.source().toString()]);
  written.set(compilation, scripts);
  return scripts.flatMap(
    ([name, code]) => (code.includes(text) && compilation.getAsset(name)) || [],
  );
}

/** The code of a compilation's one runtime. Ask before it is minified. */
export function runtimeOf(compilation: Compilation): string {
  return String(
    compilation.getAsset(scriptOf(compilation, 'runtime') ?? '')?.source.source() ?? '',
  );
}

/** Whether the runtime has the function that takes a chunk, and exports itself, by the names that we call. */
export function hasKnownRuntime(compilation: Compilation): boolean {
  const code = runtimeOf(compilation);
  return (
    code.includes('__webpack_require__.C =') &&
    /^export \{[^}]*\b__webpack_require__ \}/m.test(code)
  );
}

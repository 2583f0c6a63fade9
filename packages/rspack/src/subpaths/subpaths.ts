import { createHash } from 'node:crypto';
import {
  addLinks,
  type BuiltSubpath,
  chunkNameOf,
  type Subpath,
  subpathNames,
} from '@esmx/core/builder';
import { type Compilation, rspack } from '@rspack/core';
import { firstFiles } from '../features/entries.ts';
import { isScript, scriptOf } from '../manifest/modules.ts';
import type { Target } from '../target.ts';
import { stripPacks } from './bare-packs.ts';
import { type Facade, facadeCode, namesOf, starsOf } from './facade.ts';
import { CATALOGUE, catalogued, Layout } from './layout.ts';
import { leaveOut } from './leave-out.ts';

/** What one compiler knows of its packages' subpaths. Each step of a compilation adds to it. */
export class Subpaths {
  layout: Layout | undefined;
  leftOut = new Map<Subpath, string>();
  /** The names of the chunks of each subpath that is kept. */
  readonly chunks = new Map<Subpath, string[]>();
  /** The names of the packs that export only their modules. */
  #bare = new Set<string>();
  readonly #facades = new Map<Subpath, BuiltSubpath['facade']>();

  get built(): Map<Subpath, BuiltSubpath> {
    return new Map(
      [...this.chunks].map(([subpath, chunks]) => {
        const needs = this.layout?.needs.get(subpath) ?? [];
        return [subpath, { chunks, needs, facade: this.#facades.get(subpath) }];
      }),
    );
  }

  lay(compilation: Compilation, target: Target): void {
    const { modifiedFiles } = compilation.compiler;
    if (modifiedFiles && this.layout?.survives(compilation, modifiedFiles)) return;
    this.layout = new Layout(compilation, [...target.side.subpaths.values()], firstFiles(target));
  }

  /** Drops what cannot be built, and the files that nothing else needs. */
  prune(compilation: Compilation, target: Target): void {
    const layout = this.layout as Layout;
    this.leftOut = leaveOut(compilation, layout, target);
    this.chunks.clear();
    const made = new Set(compilation.namedChunks.keys());
    for (const [subpath, nodes] of layout.loads) {
      if (this.leftOut.has(subpath)) continue;
      const packs = new Set([...nodes].map(({ id }) => layout.packs.get(id) ?? ''));
      this.chunks.set(
        subpath,
        subpath.chunk ? [subpath.chunk] : [...packs].filter((name) => made.has(name)),
      );
    }
    this.#deleteSpareFiles(compilation);
    const copies = new Set([...layout.copied].flatMap((id) => layout.packs.get(id) ?? []));
    this.#bare = stripPacks(compilation, copies);
  }

  #deleteSpareFiles(compilation: Compilation): void {
    const dropped = new Set([CATALOGUE, ...[...this.leftOut.keys()].map(({ chunk }) => chunk)]);
    const [kept, spare] = [new Set<string>(), new Set<string>()];
    for (const [name, entry] of compilation.entrypoints) {
      for (const file of entry.getFiles()) (dropped.has(name) ? spare : kept).add(file);
    }
    for (const name of new Set(['runtime', ...[...this.chunks.values()].flat()])) {
      for (const file of compilation.namedChunks.get(name)?.files ?? []) kept.add(file);
    }
    for (const file of spare) if (!kept.has(file)) compilation.deleteAsset(file);
  }

  /** Call it once files have their final names. */
  async writeFacades(compilation: Compilation, target: Target): Promise<void> {
    this.#facades.clear();
    const all = [...(this.layout?.bindings ?? [])].filter(([subpath]) => this.chunks.has(subpath));
    const commonJs = all.flatMap(([, bindings]) => [...bindings.commonJs]);
    const names = await subpathNames(commonJs, target.plan.mode);
    const modules = catalogued(compilation);
    const packs = new Map(
      [...compilation.namedChunks].map(([name, { files }]) => [name, [...files]]),
    );
    const runtime = scriptOf(compilation, 'runtime') ?? '';
    const bare = new Set([...this.#bare].map((name) => scriptOf(compilation, name)));
    for (const [subpath, bindings] of all) {
      const files = (this.chunks.get(subpath) ?? []).flatMap((name) => packs.get(name) ?? []);
      const run = [...firstFiles(target), subpath.file].flatMap((file) => modules.get(file) ?? []);
      const facade: Facade = {
        scripts: [runtime, ...files.filter((file) => isScript(file) && !bare.has(file))],
        bare: files.filter((file) => bare.has(file)),
        ids: run.flatMap((module) => compilation.chunkGraph.getModuleId(module) ?? []),
        bindings,
        picks: subpath.picks,
        commonJsNames: [...bindings.commonJs].flatMap((file) => names.get(file) ?? []),
        isAsync: run.some((module) => compilation.moduleGraph.isAsync(module)),
      };
      const styles = target.env === 'client' ? files.filter((file) => file.endsWith('.css')) : [];
      const code = facadeCode(facade) + (styles.length > 0 ? addLinks(JSON.stringify(styles)) : '');
      const file = emit(compilation, chunkNameOf(subpath.specifier), code, target);
      const stars = starsOf(facade);
      const reexports = stars.length > 0 ? stars : undefined;
      this.#facades.set(subpath, { file, names: namesOf(facade), reexports });
    }
  }
}

function emit(compilation: Compilation, name: string, code: string, { env }: Target): string {
  const hash = createHash('sha256').update(code).digest('hex').slice(0, 10);
  const file = `${name}.${hash}.${env === 'client' ? 'js' : 'mjs'}`;
  compilation.emitAsset(file, new rspack.sources.RawSource(code), { immutable: true });
  return file;
}

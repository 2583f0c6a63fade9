import type { Plugin, Rolldown } from 'vite';
import type { Linker } from '../linker.ts';
import type { Failure } from '../problems.ts';
import { type Entry, entriesOf, type Part } from './entries.ts';
import { gatheredPacks } from './gathered.ts';
import { Graph } from './graph.ts';
import { type LeftOut, type Pack, packsOf } from './subpaths.ts';

/** Ends an attempt that has found subpaths to leave out, imports that lead nowhere, or how to pack parts. */
export const AGAIN = 'esmx: the build starts again';

/** One run of Vite. Its plugin supplies the entries, and notes what they lead to. */
export class Attempt {
  readonly graph = new Graph();
  entries: Entry[] = [];
  /** Rolldown only logs these, at the very end, and takes the import as left out. */
  readonly unresolved: Failure[] = [];
  /** On a side with parts: by module id, its chunk. One attempt works it out for the next. */
  gathered: Map<string, string> | undefined;
  readonly #linker: Linker;
  readonly #part: Part;
  readonly #leftOut: LeftOut;
  #packs = new Map<string, Pack>();

  constructor(linker: Linker, part: Part, leftOut: LeftOut, gathered?: Map<string, string>) {
    this.gathered = gathered;
    this.#linker = linker;
    this.#part = part;
    this.#leftOut = leftOut;
  }

  get plugin(): Plugin {
    const attempt = this;
    const hasSubpaths = this.#linker.side.packages.length > 0;
    const codes = new Map<string, Entry['code']>();
    return {
      name: 'esmx:entries',
      enforce: 'pre',
      async options(options) {
        await attempt.#linker.start(this.environment);
        const all = entriesOf(attempt.#linker, attempt.#part);
        attempt.entries = all.filter(
          ({ subpath }) => !subpath || !attempt.#leftOut.reasons.has(subpath.specifier),
        );
        for (const { id, code } of attempt.entries) codes.set(id, code);
        return {
          ...options,
          // Rolldown asks for this where a group does not take its modules' imports along.
          ...(attempt.gathered && { preserveEntrySignatures: 'allow-extension' }),
          input: Object.fromEntries(attempt.entries.map(({ chunk, id }) => [chunk, id])),
        };
      },
      onLog: (_, log) => {
        // `'use client'` means nothing here, and a provider may have no React plugin to say so.
        if (log.code === 'MODULE_LEVEL_DIRECTIVE' && log.id?.includes('node_modules')) return false;
        // A subpath that needs one of Node's modules is left out, and whoever imports it is told.
        if (hasSubpaths && /externalized for browser.*node_modules/.test(log.message)) return false;
        if (log.code !== 'UNRESOLVED_IMPORT') return undefined;
        this.unresolved.push(log);
        return false;
      },
      resolveId: {
        filter: { id: hasSubpaths ? /^[\w@]|^\0esmx:/ : /^\0esmx:/ },
        handler: (request, importer) => {
          if (importer) this.#leftOut.noteImport(request, importer);
          return codes.has(request) ? request : undefined;
        },
      },
      load: { filter: { id: /^\0esmx:entry:/ }, handler: (id) => codes.get(id)?.() },
      // A call for each module is dear. Only subpaths need the graph of a build that fails.
      moduleParsed: hasSubpaths ? (info) => this.graph.add(info) : undefined,
      async buildEnd(error) {
        if (error) return;
        if (!hasSubpaths) attempt.graph.addAll(this);
        await attempt.#settle(this);
      },
      outputOptions: (output) => this.#withPacks(output),
      renderChunk:
        this.#linker.side.mayHaveParts && !this.gathered
          ? { order: 'pre', handler: (_, __, ___, { chunks }) => this.#gather(chunks) }
          : undefined,
    };
  }

  /** Only Rolldown knows what is left of each import after tree shaking, and tells no sooner. */
  #gather(chunks: Record<string, Rolldown.RenderedChunk>): undefined {
    if (!this.#hasParts) return undefined;
    this.gathered ??= gatheredPacks(chunks, this.entries, this.#linker.side);
    throw new Error(AGAIN);
  }

  get #hasParts(): boolean {
    return this.entries.some(({ subpath }) => subpath?.picks);
  }

  async #settle(context: Rolldown.PluginContext): Promise<void> {
    const before = this.#leftOut.reasons.size;
    this.#leftOut.take([], this.graph, this.entries);
    if (this.#leftOut.reasons.size > before) throw new Error(AGAIN);
    if (this.#hasPacks && !this.#hasParts) this.#packs = packsOf(this.graph, this.entries);
    await this.graph.spell(context);
  }

  get #hasPacks(): boolean {
    return this.entries.some(({ subpath }) => subpath && !subpath.chunk);
  }

  #withPacks(output: Rolldown.OutputOptions): Rolldown.OutputOptions | undefined {
    if (this.#linker.side.packages.length === 0) return undefined;
    const { gathered } = this;
    if (gathered) {
      const groups = [
        { name: (id: string) => gathered.get(id), includeDependenciesRecursively: false },
      ];
      return { ...output, manualChunks: undefined, codeSplitting: { groups } };
    }
    // A group takes its modules' imports along, so those that more exports need choose first.
    const groups = Object.keys(this.#linker.side.exports).map((_, at) => ({
      priority: at + 1,
      name: (id: string) =>
        this.#packs.get(id)?.users === at + 1 ? this.#packs.get(id)?.name : undefined,
    }));
    return { ...output, manualChunks: undefined, codeSplitting: { groups } };
  }
}

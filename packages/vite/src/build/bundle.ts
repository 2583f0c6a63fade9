import { rmSync } from 'node:fs';
import path from 'node:path';
import { EsmxError } from '@esmx/core';
import { encodingProblems, type OutputFile, type SideOutput } from '@esmx/core/builder';
import { build, type Plugin, type Rolldown } from 'vite';
import { groupsOf } from '../groups.ts';
import type { Job } from '../job.ts';
import type { Linker } from '../linker.ts';
import { environment } from '../plugins/environment.ts';
import { linking } from '../plugins/linking.ts';
import { vueTypeFiles } from '../plugins/vue.ts';
import { workers } from '../plugins/workers.ts';
import { type Failure, failuresOf } from '../problems.ts';
import { loadSettings } from '../user-config.ts';
import { describe } from './describe.ts';
import { type Entry, entriesOf, type Part } from './entries.ts';
import { assetsToClient, outputFileOf } from './files.ts';
import { Graph } from './graph.ts';
import { watchedFiles } from './inputs.ts';
import { buildSettings } from './settings.ts';
import { exportStyles } from './styles.ts';
import { LeftOut, type Pack, packsOf } from './subpaths.ts';

export interface Bundled {
  output: SideOutput;
  /** The files and folders that were read. */
  inputs: string[];
}

export const NOTHING: SideOutput = {
  files: [],
  groups: new Map(),
  imports: new Map(),
  scripts: [],
  subpaths: new Map(),
  leftOut: new Map(),
};

/** Ends an attempt that has found subpaths to leave out, or imports that lead nowhere. */
const AGAIN = 'esmx: some subpaths are left out';

/** One run of Vite. */
class Attempt {
  readonly graph = new Graph();
  entries: Entry[] = [];
  /** Rolldown only logs these, at the very end, and takes the import as left out. */
  readonly unresolved: Failure[] = [];
  readonly #linker: Linker;
  readonly #part: Part;
  readonly #leftOut: LeftOut;
  #packs = new Map<string, Pack>();

  constructor(linker: Linker, part: Part, leftOut: LeftOut) {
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
          input: Object.fromEntries(attempt.entries.map(({ chunk, id }) => [chunk, id])),
        };
      },
      onLog: (_, log) => {
        // `'use client'` means nothing here, and a provider may have no React plugin to say so.
        if (log.code === 'MODULE_LEVEL_DIRECTIVE' && log.id?.includes('node_modules')) return false;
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
    };
  }

  async #settle(context: Rolldown.PluginContext): Promise<void> {
    const before = this.#leftOut.reasons.size;
    this.#leftOut.take([], this.graph, this.entries);
    if (this.#leftOut.reasons.size > before) throw new Error(AGAIN);
    if (this.#hasPacks) this.#packs = packsOf(this.graph, this.entries);
    await this.graph.spell(context);
  }

  get #hasPacks(): boolean {
    return this.entries.some(({ subpath }) => subpath && !subpath.chunk);
  }

  #withPacks(output: Rolldown.OutputOptions): Rolldown.OutputOptions | undefined {
    if (this.#linker.side.packages.length === 0) return undefined;
    // A group takes its modules' imports along, so those that more exports need choose first.
    const groups = Object.keys(this.#linker.side.exports).map((_, at) => ({
      priority: at + 1,
      name: (id: string) =>
        this.#packs.get(id)?.users === at + 1 ? this.#packs.get(id)?.name : undefined,
    }));
    return { ...output, manualChunks: undefined, codeSplitting: { groups } };
  }
}

async function run(
  job: Job,
  linker: Linker,
  attempt: Attempt,
): Promise<Omit<Bundled, 'output'> & { files: OutputFile[]; chunks: Rolldown.OutputChunk[] }> {
  const { env } = linker.side;
  const { config, inputs } = await loadSettings(job, {
    command: 'build',
    isSsrBuild: env === 'server',
  });
  const [moved, watched] = [[] as OutputFile[], new Set<string>()];
  const own =
    env === 'client' ? [exportStyles()] : [assetsToClient(path.join(job.plan.outDir, env), moved)];
  const plugins = [
    attempt.plugin,
    linking(linker),
    config.plugins,
    environment(linker),
    buildSettings(linker),
    watchedFiles(watched),
    vueTypeFiles(watched),
    workers(),
    own,
  ];
  const { output } = (await build({
    ...config,
    plugins,
    build: { ...config.build, ssr: env === 'server' },
  })) as Rolldown.RolldownOutput;
  if (attempt.unresolved.length > 0) {
    for (const { fileName } of output)
      rmSync(path.join(job.plan.outDir, env, fileName), { force: true });
    throw new Error(AGAIN);
  }
  const read = [...attempt.graph.nodes.values()].flatMap(({ file }) => file ?? []);
  return {
    files: [...output.map(outputFileOf), ...moved],
    chunks: output.filter((item) => item.type === 'chunk'),
    inputs: [...inputs, ...read, ...watched],
  };
}

/** Bundles one side into its folder. It starts again without the subpaths that cannot be built. */
export async function bundle(job: Job, linker: Linker, part: Part): Promise<Bundled> {
  const { side } = linker;
  if (entriesOf(linker, part).length + side.packages.length === 0)
    return { output: NOTHING, inputs: [] };
  const leftOut = new LeftOut(side);
  for (;;) {
    const attempt = new Attempt(linker, part, leftOut);
    const before = leftOut.reasons.size;
    try {
      const { files, chunks, inputs } = await run(job, linker, attempt);
      const misread = encodingProblems(inputs, job.esmx);
      if (misread.length > 0) throw new EsmxError(misread);
      const { starts, ...described } = describe(side, chunks, attempt.graph, attempt.entries);
      const groups = groupsOf(starts, job.esmx.root);
      // A workspace package may gain a file that nothing imports yet.
      const folders = side.packages
        .map(({ folder }) => folder)
        .filter((folder) => !folder.includes('node_modules'));
      return {
        output: { ...described, files, groups, leftOut: leftOut.all },
        inputs: [...inputs, ...folders],
      };
    } catch (error) {
      if (error instanceof EsmxError) throw error;
      const failures = [
        ...attempt.unresolved,
        ...failuresOf(error).filter(({ message }) => !message.includes(AGAIN)),
      ];
      const errors = leftOut.take(failures, attempt.graph, attempt.entries);
      if (errors.length > 0) throw Object.assign(new Error('The build failed.'), { errors });
      if (leftOut.reasons.size === before) throw error;
    }
  }
}

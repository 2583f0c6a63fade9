import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { type Diagnostic, ENVS } from '@esmx/import';
import { digest } from '../disk/digest.ts';
import { cacheFolder, Replacement, remove, scratchFolder } from '../disk/folders.ts';
import type { ModuleConfig } from '../module/module-config.ts';
import { planExports } from '../project/plan.ts';
import { compile } from './compile.ts';
import { type Compiler, findTsc, findVueTsc, type RunOptions } from './compiler.ts';
import { diagnose } from './diagnostics.ts';
import { gatherDeclarations } from './gather.ts';
import { type EmitConfig, emitConfig } from './tsconfig.ts';
import { readTypesPackage, writeDeclarations } from './types-package.ts';

export interface Emitted {
  problems: Diagnostic[];
  /** The module's own files that the declarations came from. */
  sources: string[];
}

/** What the last run depended on, and what came of it. Paths are from the module's folder. */
interface Stamp {
  settings: string;
  inputs: Record<string, string>;
  hash: string | undefined;
  problems: Diagnostic[];
}

/** A source module's newest declarations. Not in the cache: editors watch no dot folder there. */
export function emittedFolder(root: string): string {
  return path.join(root, 'node_modules', 'esmx-types');
}

/** Export name to file. Where the sides differ, the client's file gives the type. */
export function fileExports(config: ModuleConfig): Record<string, string> {
  const planned = ENVS.toReversed().flatMap((env) => Object.entries(planExports(config, env)));
  return Object.fromEntries(
    planned.flatMap(([name, item]) => ('file' in item ? [[name, item.file]] : [])),
  );
}

/** The names of the files under `src`. */
function listSources(root: string): string[] {
  return (readdirSync(path.join(root, 'src'), { recursive: true }) as string[]).sort();
}

function isInstalled(name: string): boolean {
  return name.split(path.sep).includes('node_modules');
}

/** Installed declarations run to megabytes, so their size stands in for their content. */
function fingerprint(root: string, name: string): string {
  const file = path.resolve(root, name);
  if (!existsSync(file)) return '';
  return isInstalled(name) ? String(statSync(file).size) : digest(readFileSync(file));
}

/** Keeps one module's declarations up to date, running a compiler only when an input changed. */
export class Emitter {
  readonly #config: ModuleConfig;
  readonly #exports: Record<string, string>;
  readonly #folder: string;
  readonly #stampFile: string;

  constructor(config: ModuleConfig) {
    this.#config = config;
    this.#exports = fileExports(config);
    this.#folder = emittedFolder(config.root);
    this.#stampFile = path.join(cacheFolder(config.root), 'types.json');
  }

  /** `linked` stands for the types of the modules that it links, from which its own may be inferred. */
  async update(linked: string, options: RunOptions & { force?: boolean }): Promise<Emitted> {
    const { name, version, root } = this.#config;
    const files = Object.values(this.#exports);
    const tsc = findTsc(root);
    if (!tsc || files.length === 0) {
      remove(this.#folder);
      return { problems: files.length > 0 ? [diagnose.noTypeScript(name)] : [], sources: [] };
    }
    const listing = listSources(root);
    const components = [...listing.map((file) => path.join(root, 'src', file)), ...files].filter(
      (file) => file.endsWith('.vue'),
    );
    const wanted = components.length > 0 ? findVueTsc(root) : tsc;
    const compiler = typeof wanted === 'string' ? tsc : wanted;
    const config = emitConfig(this.#config, this.#exports, compiler);
    const all = JSON.stringify([compiler.id, version, config, this.#exports, listing, linked]);
    const settings = digest(all.replaceAll(JSON.stringify(root).slice(1, -1), ''));

    let stamp = options.force ? undefined : this.#freshStamp(settings);
    if (!stamp) {
      stamp = {
        settings,
        ...(await this.#emit(compiler, config, components, typeof wanted === 'string', options)),
      };
      mkdirSync(path.dirname(this.#stampFile), { recursive: true });
      writeFileSync(this.#stampFile, JSON.stringify(stamp));
    }
    const sources = Object.keys(stamp.inputs).filter(
      (file) => !file.startsWith('..') && !isInstalled(file),
    );
    return {
      problems: [
        ...(typeof wanted === 'string' ? [diagnose.noVueTsc(name, wanted)] : []),
        ...stamp.problems,
      ],
      sources: sources.map((file) => path.resolve(root, file)),
    };
  }

  #freshStamp(settings: string): Stamp | undefined {
    const { root } = this.#config;
    let stamp: Stamp;
    try {
      stamp = JSON.parse(readFileSync(this.#stampFile, 'utf8')) as Stamp;
    } catch {
      return undefined;
    }
    if (stamp.settings !== settings) return undefined;
    if (Object.entries(stamp.inputs).some(([file, was]) => fingerprint(root, file) !== was))
      return undefined;
    const source = [this.#folder, path.join(root, 'dist', 'types')].find(
      (folder) => readTypesPackage(folder)?.esmx.hash === stamp.hash,
    );
    // An install prunes the folder; the artifact has the same files.
    if (source && source !== this.#folder) {
      remove(this.#folder);
      cpSync(source, this.#folder, { recursive: true });
    }
    return source ? stamp : undefined;
  }

  async #emit(
    compiler: Compiler,
    config: EmitConfig,
    components: string[],
    skipsVue: boolean,
    options: RunOptions,
  ): Promise<Omit<Stamp, 'settings'>> {
    const { name, root } = this.#config;
    const began = Date.now();
    const work = scratchFolder(cacheFolder(root), 'types');
    try {
      const { read, reported, writtenFor } = await compile(
        { compiler, config, root, work, components },
        options,
      );
      const found = gatherDeclarations(this.#exports, writtenFor, config.unalias);
      const staged = path.join(work, 'package');
      writeDeclarations(staged, this.#config, found);
      const hash = readTypesPackage(staged)?.esmx.hash;
      if (hash !== readTypesPackage(this.#folder)?.esmx.hash)
        new Replacement(staged, this.#folder).keep();

      const inputs: Stamp['inputs'] = {};
      for (const file of [
        ...read,
        ...Object.values(this.#exports),
        path.join(root, 'package.json'),
      ]) {
        const input = path.relative(root, file);
        // A file saved during the run may or may not be in it, and a compiler that crashed read none.
        const isSure = read.length > 0 && statSync(file).mtimeMs < began + 1;
        inputs[input] = isSure ? fingerprint(root, input) : 'unknown';
      }
      const missing = [...found.missing]
        .filter((file) => !(skipsVue && file.endsWith('.vue')))
        .map((file) => path.relative(root, file).replaceAll(path.sep, '/'));
      const problems =
        missing.length > 0 ? [diagnose.typesFailed(name, missing.join(', '), reported)] : [];
      return { inputs, hash, problems };
    } finally {
      remove(work);
    }
  }
}

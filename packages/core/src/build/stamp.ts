import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ENVS, type Env } from '@esmx/import';
import { digest } from '../disk/digest.ts';
import { cacheFolder, relativeTo } from '../disk/folders.ts';
import { perFile } from '../disk/per-file.ts';
import type { BuildPlan } from '../project/plan.ts';
import type { IsShared } from '../project/sharing.ts';
import type { ModuleSettings, SourceModule } from '../project/source-module.ts';
import { readArtifact } from '../site/artifact.ts';

/** What a compilation read. Paths are from the module's folder, so a copied project is its own. */
export interface Inputs {
  /** A hash of the plan, and of core. */
  plan: string;
  files: Record<string, [modified: number, size: number, hash: string]>;
  /** The names of the files in each folder that was an input. */
  folders: Record<string, string>;
  /** The inputs that were looked for and not there. */
  absent: string[];
  /** Hashes, as the values may be secret. */
  variables: Record<string, string>;
  sharing: [specifier: string, env: Env, range: string | null, shared: boolean][];
}

interface Stamp extends Inputs {
  artifact: string;
}

const CORE = fileURLToPath(new URL('..', import.meta.url));

/** These say where to listen, and never what to build. */
const RUN_TIME_VARIABLES = new Set(['PORT', 'HOST', 'NODE_ENV']);

/** Of a tool's or a package's folder, the declarations and source maps are not built with. */
const BESIDE_CODE = /\.(d\.ts|js\.map)$/;

/** A build's unfinished output is no input, though a plugin that scans the module reports it. */
const IN_SCRATCH = /(^|[\\/])\.dist-/;

function filesIn(folder: string): string[] {
  const prefix = path.join(folder, path.sep);
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && name !== '.git' && !IN_SCRATCH.test(name))
    .flatMap((entry) => {
      const file = prefix + entry.name;
      return entry.isDirectory() ? filesIn(file) : entry.isFile() ? [file] : [];
    })
    .sort();
}

function listingDigest(folder: string, files: string[]): string {
  return digest(files.join().replaceAll(path.resolve(folder), ''));
}

let coreDigest: string | undefined;

/** Every module depends on all of core's files, and a process runs one version of them. */
function digestOfCore(): string {
  coreDigest ??= digest(
    filesIn(CORE)
      .filter((file) => !BESIDE_CODE.test(file))
      .map((file) => readFileSync(file, 'utf8'))
      .join(),
  );
  return coreDigest;
}

/** The modules of a site have many inputs in common, their builder's files among them. */
const contentOf = perFile((file) => {
  const bytes = readFileSync(file);
  const { mtimeMs: modified, size } = statSync(file);
  return { modified, size, hash: digest(bytes), mentionsEnv: bytes.includes('process.env') };
});

/** Decides whether a module's `dist` is still what a build would make. */
export class BuildStamp {
  /** Give this to the builder in place of the plan's own: it notes each answer. */
  readonly isShared: IsShared;
  readonly #root: string;
  readonly #settings: ModuleSettings;
  readonly #plan: BuildPlan;
  readonly #file: string;
  readonly #answers = new Map<string, Inputs['sharing'][number]>();
  readonly #began = Date.now();

  constructor({ root, settings }: Pick<SourceModule, 'root' | 'settings'>, plan: BuildPlan) {
    this.#root = root;
    this.#settings = settings;
    this.#plan = plan;
    this.#file = path.join(cacheFolder(root), 'build.json');
    // Only what a module imports matters, so a provider that it does not use never rebuilds it.
    this.isShared = (specifier, env, range) => {
      const shared = plan.isShared(specifier, env, range);
      this.#answers.set(`${specifier} ${env} ${range}`, [specifier, env, range ?? null, shared]);
      return shared;
    };
  }

  isFresh(): boolean {
    try {
      const stamp = JSON.parse(readFileSync(this.#file, 'utf8')) as Stamp;
      return (
        stamp.plan === this.#planDigest() &&
        stamp.artifact === this.#artifactDigest() &&
        stamp.sharing.every(
          ([specifier, env, range, was]) =>
            this.#plan.isShared(specifier, env, range ?? undefined) === was,
        ) &&
        Object.entries(stamp.variables).every(
          ([name, was]) => this.#variableDigest(name) === was,
        ) &&
        !stamp.absent.some((name) => existsSync(path.resolve(this.#root, name))) &&
        Object.entries(stamp.folders).every(([name, was]) => this.#listingDigest(name) === was) &&
        Object.entries(stamp.files).every(([name, [modified, size, hash]]) => {
          const file = path.resolve(this.#root, name);
          const now = statSync(file);
          if (now.size !== size) return false;
          return now.mtimeMs === modified || digest(readFileSync(file)) === hash;
        })
      );
    } catch {
      // No stamp, no build, or an input that is gone: each means that it must be built.
      return false;
    }
  }

  /** Notes the inputs of a compilation that has just ended. */
  note(inputs: string[]): Inputs {
    const own = ['src', 'package.json'].map((name) => path.join(this.#root, name));
    const noted: Inputs = {
      plan: this.#planDigest(),
      files: {},
      folders: {},
      absent: [],
      variables: {},
      sharing: [...this.#answers.values()],
    };
    const files = new Set<string>();
    for (const input of new Set([...own, ...inputs])) {
      if (files.has(input) || IN_SCRATCH.test(relativeTo(this.#root, input))) continue;
      if (!existsSync(input)) noted.absent.push(path.relative(this.#root, input));
      else if (!statSync(input).isDirectory()) files.add(input);
      else {
        const listing = filesIn(input);
        noted.folders[path.relative(this.#root, input)] = listingDigest(input, listing);
        for (const file of listing.filter((each) => this.#isBuiltWith(each))) files.add(file);
      }
    }
    for (const file of files) this.#noteFile(file, noted);
    return noted;
  }

  /** Call it once the build of those inputs is in `dist`. */
  write(inputs: Inputs): void {
    const stamp: Stamp = { artifact: this.#artifactDigest(), ...inputs };
    mkdirSync(path.dirname(this.#file), { recursive: true });
    writeFileSync(this.#file, JSON.stringify(stamp));
  }

  #noteFile(file: string, { files, variables }: Inputs): void {
    const { modified, size, hash, mentionsEnv } = contentOf(file);
    const name = relativeTo(this.#root, file);
    // A file saved during the build may or may not be in it, so it counts as changed.
    files[name] = modified < this.#began ? [modified, size, hash] : [0, -1, ''];
    if (!mentionsEnv || file.startsWith(CORE) || name.split(path.sep).includes('node_modules'))
      return;
    for (const variable of variablesIn(file)) variables[variable] = this.#variableDigest(variable);
  }

  #isBuiltWith(file: string): boolean {
    return file.startsWith(this.#root + path.sep) || !BESIDE_CODE.test(file);
  }

  #planDigest(): string {
    const { mode, entries, exports, manifest, aliases, external, conventions } = this.#plan;
    const root = JSON.stringify(this.#root).slice(1, -1);
    const all = [
      mode,
      entries,
      exports,
      manifest,
      aliases,
      external,
      conventions,
      this.#settings.workingFolder,
      digestOfCore(),
    ];
    return digest(JSON.stringify(all).replaceAll(root, ''));
  }

  /** Throws if the artifact has lost a file. */
  #artifactDigest(): string {
    const artifact = readArtifact(path.join(this.#root, 'dist'));
    for (const env of ENVS) {
      for (const file of Object.keys(artifact[env].files)) {
        statSync(path.join(artifact.folder, env, file));
      }
    }
    return digest(JSON.stringify([artifact.client, artifact.server]));
  }

  #variableDigest(name: string): string {
    return digest(JSON.stringify([this.#settings.env[name]]));
  }

  #listingDigest(name: string): string {
    const folder = path.resolve(this.#root, name);
    return listingDigest(folder, filesIn(folder));
  }
}

/** Options may come from the environment, as in `definePlugin`. */
const variablesIn = perFile((file): string[] => {
  const source = readFileSync(file, 'utf8');
  const read = source.matchAll(/process\.env(?:\.|\[['"`])(\w+)|\{([^{}]*)\}\s*=\s*process\.env/g);
  return [...read]
    .flatMap(([, name, list]) => name ?? list?.match(/\w+/g) ?? [])
    .filter((name) => !RUN_TIME_VARIABLES.has(name));
});

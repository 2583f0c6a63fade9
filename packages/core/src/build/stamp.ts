import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ENVS, type Env } from '@esmx/import';
import { digest } from '../disk/digest.ts';
import { cacheFolder } from '../disk/folders.ts';
import { perFile } from '../disk/per-file.ts';
import type { BuildPlan } from '../project/plan.ts';
import type { IsShared } from '../project/sharing.ts';
import type { ModuleSettings, SourceModule } from '../project/source-module.ts';
import { readArtifact } from '../site/artifact.ts';

/** What a build depended on. Paths are from the module's folder, so a copied project is its own. */
interface Stamp {
  plan: string;
  artifact: string;
  files: Record<string, [modified: number, size: number, hash: string]>;
  /** The names of the files in each folder that was an input. */
  folders: Record<string, string>;
  /** The inputs that were looked for and not there. */
  absent: string[];
  /** Hashes, as the values may be secret. */
  variables: Record<string, string>;
  sharing: [specifier: string, env: Env, range: string | null, shared: boolean][];
}

const CORE = fileURLToPath(new URL('..', import.meta.url));

/** These say where to listen, and never what to build. */
const RUN_TIME_VARIABLES = new Set(['PORT', 'HOST', 'NODE_ENV']);

function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => name !== 'node_modules' && !/^\.dist-|^\.git$/.test(name))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      return entry.isDirectory() ? filesIn(file) : entry.isFile() ? [file] : [];
    })
    .sort();
}

/** The modules of a site have hundreds of inputs in common, Esmx's own files among them. */
const contentOf = perFile((file) => {
  const bytes = readFileSync(file);
  return { hash: digest(bytes), variables: variablesIn(bytes) };
});

/** Decides whether a module's `dist` is still what a build would make. */
export class BuildStamp {
  /** Give this to the builder in place of the plan's own: it notes each answer. */
  readonly isShared: IsShared;
  readonly #root: string;
  readonly #settings: ModuleSettings;
  readonly #plan: BuildPlan;
  readonly #file: string;
  readonly #answers = new Map<string, Stamp['sharing'][number]>();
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

  /** Notes the inputs of the build that is now in `dist`. */
  write(inputs: string[]): void {
    const all = [
      ...inputs,
      CORE,
      path.join(this.#root, 'src'),
      path.join(this.#root, 'package.json'),
    ];
    const stamp: Stamp = {
      plan: this.#planDigest(),
      artifact: this.#artifactDigest(),
      files: {},
      folders: {},
      absent: all
        .filter((input) => !existsSync(input))
        .map((input) => path.relative(this.#root, input)),
      variables: {},
      sharing: [...this.#answers.values()],
    };
    const files = new Set<string>();
    for (const input of new Set(all.filter(existsSync))) {
      const isFolder = statSync(input).isDirectory();
      const name = path.relative(this.#root, input);
      if (isFolder) stamp.folders[name] = this.#listingDigest(name);
      for (const file of isFolder ? this.#inputsIn(input) : [input]) files.add(file);
    }
    for (const file of files) {
      const { mtimeMs, size } = statSync(file);
      const { hash, variables } = contentOf(file);
      const name = path.relative(this.#root, file);
      // A file saved during the build may or may not be in it, so it counts as changed.
      stamp.files[name] = mtimeMs < this.#began ? [mtimeMs, size, hash] : [0, -1, ''];
      if (file.startsWith(CORE) || name.split(path.sep).includes('node_modules')) continue;
      const digests = variables.map((variable) => [variable, this.#variableDigest(variable)]);
      Object.assign(stamp.variables, Object.fromEntries(digests));
    }
    mkdirSync(path.dirname(this.#file), { recursive: true });
    writeFileSync(this.#file, JSON.stringify(stamp));
  }

  /** Of a tool's or a package's folder, the declarations and source maps are not built with. */
  #inputsIn(folder: string): string[] {
    const isOwn = (file: string): boolean => file.startsWith(this.#root + path.sep);
    return filesIn(folder).filter((file) => isOwn(file) || !/\.(d\.ts|js\.map)$/.test(file));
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
    return digest(filesIn(folder).join().replaceAll(folder, ''));
  }
}

/** Options may come from the environment, as in `definePlugin`. */
function variablesIn(content: Buffer): string[] {
  if (!content.includes('process.env')) return [];
  const source = content.toString();
  const read = source.matchAll(/process\.env(?:\.|\[['"`])(\w+)|\{([^{}]*)\}\s*=\s*process\.env/g);
  return [...read]
    .flatMap(([, name, list]) => name ?? list?.match(/\w+/g) ?? [])
    .filter((name) => !RUN_TIME_VARIABLES.has(name));
}

import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { type Diagnostic, ENVS, type Env } from '@esmx/import';
import { asIntegrity, sha256 } from '../disk/digest.ts';
import { cacheFolder, remove, scratchFolder } from '../disk/folders.ts';
import { publicFolder } from '../module/conventions/public-folder.ts';
import { planBuild } from '../project/plan.ts';
import type { IsShared } from '../project/sharing.ts';
import type { Builder, SourceModule } from '../project/source-module.ts';
import { type Artifact, readArtifact } from '../site/artifact.ts';
import type { PublicFile } from '../site/public-files.ts';
import { placePublicFiles } from '../site/public-places.ts';
import type { Site } from '../site/site.ts';

/** A module that is being compiled on every change. */
export class LiveModule {
  readonly name: string;
  app: Builder | undefined;
  /** The sides that are compiling. */
  readonly busy = new Set<Env>(ENVS);
  /** Of the newest client build that had no problems, if the builder can update pages to it. */
  hash: string | undefined;
  /** The URL of the builder's own server, if it has one. */
  server: string | undefined;
  readonly #module: SourceModule;
  readonly #folder: string;
  readonly #problems: Record<Env, Diagnostic[]> = { client: [], server: [] };
  #artifact: Artifact | undefined;
  /** These are served from where they are, so an edit needs no compiler. */
  #publicFiles: readonly string[] = [];
  #stop: (() => Promise<void>) | undefined;

  constructor(module: SourceModule) {
    this.name = module.name;
    this.#module = module;
    this.#folder = scratchFolder(cacheFolder(module.root), 'dev');
  }

  /** Both sides compile most files, so the server's problems count once the client has none. */
  get problems(): Diagnostic[] {
    const { client, server } = this.#problems;
    return client.length > 0 ? client : server;
  }

  get artifact(): Artifact {
    if (!this.#artifact) {
      const { client, ...rest } = readArtifact(this.#folder);
      const places = placePublicFiles(this.#module.root, this.#publicFiles, client);
      this.#artifact = { ...rest, client: { ...client, public: places } };
    }
    return this.#artifact;
  }

  async start(isShared: IsShared, onDone: () => void): Promise<void> {
    const plan = planBuild(this.#module, this.#folder, isShared);
    this.#publicFiles = plan.conventions.publicFiles;
    const app = await this.#module.openBuilder('watch');
    this.app = app;
    this.#stop = await app.watch(plan, {
      invalid: (env) => this.busy.add(env),
      serves: (url) => {
        this.server = url;
      },
      done: (env, { problems, hash }) => {
        this.busy.delete(env);
        this.#problems[env] = problems;
        this.#artifact = undefined;
        if (env === 'client' && problems.length === 0) this.hash = hash;
        onDone();
      },
    });
  }

  /** Reads from the disk and not by the manifest, as hot updates come before the next link. */
  async publicFile(name: string): Promise<PublicFile | undefined> {
    const isPublic = this.#publicFiles.includes(name);
    const folder = isPublic ? publicFolder(this.#module.root) : path.join(this.#folder, 'client');
    const file = path.join(folder, name);
    if (!file.startsWith(folder + path.sep) || (!isPublic && name.endsWith('manifest.json')))
      return undefined;
    const source = await readFile(file).catch(() => undefined);
    if (!source) return undefined;
    const integrity = asIntegrity(sha256(source));
    return { module: this.name, name, source, size: source.length, integrity, immutable: false };
  }

  /** Whether hot updates cannot bring a page from `old`: server code alone changed, or there is no hash. */
  needsReloadFrom(old: Site): boolean {
    const was = old.composition.modules.get(this.name);
    if (was?.client.hash !== this.artifact.client.hash) return this.hash === undefined;
    return was.server.hash !== this.artifact.server.hash;
  }

  async stop(): Promise<void> {
    await this.#stop?.();
    await this.app?.destroy?.();
    remove(this.#folder);
  }
}

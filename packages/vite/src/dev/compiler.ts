import path from 'node:path';
import type { Env } from '@esmx/core';
import { BuildSide, ManifestWriter } from '@esmx/core/builder';
import { ENVS } from '@esmx/import';
import type { InlineConfig, ViteDevServer } from 'vite';
import { type Bundled, bundle } from '../build/bundle.ts';
import { ownEntries } from '../build/entries.ts';
import { writeFile } from '../build/files.ts';
import type { Job } from '../job.ts';
import { Linker } from '../linker.ts';
import { ENVIRONMENTS } from '../plugins/environment.ts';
import { Assets } from './assets.ts';
import { type Door, describe, facadeOf } from './describe.ts';
import { Mirror } from './mirror.ts';
import { type ServerEvents, startServer } from './server.ts';
import { urlOfFile } from './urls.ts';
import { bundleWorker } from './workers.ts';

interface Side {
  side: BuildSide;
  doors: Door[];
  mirror: Mirror;
  /** Unset while they have to be bundled. */
  packages?: Bundled;
}

/**
 * A module in dev, under one reading of its config. Vite's dev server compiles its sources file by
 * file. The packages that it provides, and its workers, are bundled.
 */
export class Compiler {
  readonly server: ViteDevServer;
  readonly #job: Job;
  readonly #assets: Assets;
  readonly #sides: Record<Env, Side>;
  /** By environment and module id. */
  readonly #requests: Map<string, string[]>;
  /** By name, the files of each worker that is bundled. */
  readonly #workers = new Map<string, string[]>();

  static async start(
    job: Job,
    config: InlineConfig,
    events: Omit<ServerEvents, 'onRequests'>,
  ): Promise<Compiler> {
    const linkerOf = (env: Env): Linker =>
      new Linker(new BuildSide(job.esmx, job.plan, env), 'apart');
    const linkers = { client: linkerOf('client'), server: linkerOf('server') };
    const requests = new Map<string, string[]>();
    const onRequests: ServerEvents['onRequests'] = (name, id, all) =>
      requests.set(`${name} ${id}`, all);
    const server = await startServer(job, config, linkers, { ...events, onRequests });
    return new Compiler(job, server, linkers, requests);
  }

  private constructor(
    job: Job,
    server: ViteDevServer,
    linkers: Record<Env, Linker>,
    requests: Map<string, string[]>,
  ) {
    const { root } = server.config;
    this.server = server;
    this.#job = job;
    this.#requests = requests;
    this.#assets = new Assets(linkers.client.side, root);
    const sideOf = (env: Env): Side => {
      const { side } = linkers[env];
      const doors = [...ownEntries(linkers[env])].map(([chunk, file]) => ({
        chunk,
        file,
        url: urlOfFile(file, root),
      }));
      return {
        side,
        doors,
        mirror: new Mirror(server.environments[ENVIRONMENTS[env]], side, this.#assets),
      };
    };
    this.#sides = { client: sideOf('client'), server: sideOf('server') };
  }

  get isStale(): boolean {
    return ENVS.some((env) => this.#sides[env].mirror.isStale);
  }

  /** Takes note of a changed file. Says whether it was in a bundle, which no hot update reaches. */
  forget(file: string): boolean {
    this.#assets.refresh(file);
    const sides = ENVS.map((env) => this.#sides[env]).filter(({ packages }) =>
      packages?.inputs.includes(file),
    );
    const workers = [...this.#workers].filter(([, files]) => files.includes(file));
    for (const each of sides) each.packages = undefined;
    for (const [name] of workers) this.#workers.delete(name);
    return sides.length + workers.length > 0;
  }

  /** Brings one side's files up to date, or throws why it cannot. */
  async compile(env: Env): Promise<void> {
    const { side, doors, mirror } = this.#sides[env];
    const steps = [
      mirror.update(doors.map(({ url }) => url)),
      this.#bundlePackages(this.#sides[env]),
    ];
    await Promise.allSettled(steps);
    await Promise.all(steps);
    for (const door of doors) {
      const { name, content } = facadeOf(door, mirror.modules, side);
      writeFile(path.join(side.plan.outDir, env), name, content);
    }
    if (env === 'client') await this.#bundleWorkers();
  }

  /** Call it once both sides have compiled. */
  async writeManifests(): Promise<void> {
    const manifests = new ManifestWriter(this.#job.plan.outDir);
    for (const { side, doors, mirror, packages } of Object.values(this.#sides)) {
      const requestsOf = (id: string): string[] | undefined =>
        this.#requests.get(`${mirror.environment.name} ${id}`);
      if (packages)
        await manifests.add(
          side,
          describe(side, doors, mirror.modules, requestsOf, packages.output),
        );
    }
    manifests.write();
  }

  async #bundlePackages(own: Side): Promise<void> {
    if (own.packages) return;
    own.packages = await bundle(this.#job, new Linker(own.side), 'packages');
    this.#watch(own.packages.inputs);
  }

  async #bundleWorkers(): Promise<void> {
    for (const [name, worker] of this.#assets.workers) {
      if (this.#workers.has(name)) continue;
      const files = await bundleWorker(this.#job, name, worker, this.server.environments.client);
      this.#workers.set(name, files);
      this.#watch(files);
    }
  }

  #watch(files: string[]): void {
    const { root } = this.#job.esmx;
    this.server.watcher.add(
      files.filter((file) => !file.includes('node_modules') && !file.startsWith(root + path.sep)),
    );
  }
}

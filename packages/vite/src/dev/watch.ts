import { unwatchFile, watchFile } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Diagnostic } from '@esmx/core';
import type { WatchListener } from '@esmx/core/builder';
import { ENVS } from '@esmx/import';
import type { HotPayload } from 'vite';
import type { Job } from '../job.ts';
import { problemsOf } from '../problems.ts';
import { configPlaces, loadSettings } from '../user-config.ts';
import { Compiler } from './compiler.ts';
import { Endpoints } from './endpoints.ts';
import { Revisions } from './revisions.ts';

/** Milliseconds that the server's side waits after a save, since the open page comes first. */
const SERVER_DELAY = 80;

/** Compiles a module again whenever something has changed, one round at a time. */
class Watch {
  readonly #job: Job;
  readonly #listener: WatchListener;
  readonly #revisions = new Revisions();
  readonly #endpoints = new Endpoints(async () => {
    // There is none while the config is read again.
    if (!this.#compiler) await this.#rounds;
    return this.#compiler?.server;
  });
  #compiler: Compiler | undefined;
  #configFiles: string[] = [];
  /** What the next round has to do: nothing, compile what changed, or first read the config. */
  #due: 'nothing' | 'compile' | 'restart' = 'nothing';
  /** Whether something has changed that hot updates do not reach. */
  #needsReload = false;
  #hasProblems = false;
  #rounds: Promise<void> | undefined;
  #isClosed = false;

  constructor(job: Job, listener: WatchListener) {
    this.#job = job;
    this.#listener = listener;
  }

  schedule(work: 'compile' | 'restart'): void {
    if (this.#isClosed) return;
    if (this.#due !== 'restart') this.#due = work;
    for (const env of ENVS) this.#listener.invalid(env);
    this.#rounds ??= this.#run();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    await this.#rounds;
    this.#watchConfig([]);
    this.#endpoints.close();
    await this.#compiler?.server.close();
  }

  async #run(): Promise<void> {
    // Vite tells of one save in several messages.
    await Promise.resolve();
    while (this.#due !== 'nothing' && !this.#isClosed) {
      const restarts = this.#due === 'restart';
      this.#due = 'nothing';
      const problems = restarts ? await this.#attempt(() => this.#restart()) : [];
      if (this.#compiler) await this.#compile(this.#compiler, restarts ? 0 : SERVER_DELAY);
      else if (restarts) for (const env of ENVS) this.#listener.done(env, { problems });
    }
    this.#rounds = undefined;
    this.#sendPending();
  }

  /** A message that came too late for the last round would wait for the next save. */
  #sendPending(): void {
    const isIdle = this.#compiler && !this.#rounds && !this.#hasProblems;
    if (isIdle && this.#revisions.hasPending) this.schedule('compile');
  }

  async #compile(compiler: Compiler, delay: number): Promise<void> {
    const isOvertaken = (): boolean => this.#due !== 'nothing' || this.#isClosed;
    const client = this.#attempt(() => compiler.compile('client')).then((problems) => {
      if (!isOvertaken())
        this.#listener.done('client', {
          problems,
          hash: problems.length > 0 ? undefined : this.#publish(),
        });
      return problems;
    });
    if (delay > 0) await client.then(() => sleep(delay));
    const problems = isOvertaken() ? [] : await this.#attempt(() => compiler.compile('server'));
    this.#hasProblems = (await client).length + problems.length > 0;
    if (!isOvertaken() && !this.#hasProblems)
      problems.push(...(await this.#attempt(() => compiler.writeManifests())));
    if (!isOvertaken()) this.#listener.done('server', { problems });
  }

  /** Gives the hash for open pages. Without one, core reloads them all. */
  #publish(): string | undefined {
    const { esmx, plan } = this.#job;
    const reloads = this.#needsReload || plan.mode === 'production';
    this.#needsReload = false;
    if (reloads) this.#revisions.add({ type: 'full-reload' });
    const number = this.#revisions.publish(path.join(plan.outDir, 'client'), esmx.name);
    return reloads ? undefined : String(number);
  }

  async #attempt(step: () => Promise<void>): Promise<Diagnostic[]> {
    try {
      await step();
      return [];
    } catch (error) {
      return problemsOf(error, this.#job.esmx);
    }
  }

  async #restart(): Promise<void> {
    const old = this.#compiler;
    this.#compiler = undefined;
    this.#needsReload = this.#configFiles.length > 0;
    await old?.server.close();
    // If the config fails to load, the files that it last had are still watched.
    this.#watchConfig([...this.#configFiles, ...configPlaces(this.#job)]);
    const { config, inputs } = await loadSettings(this.#job, {
      command: 'serve',
      isSsrBuild: false,
    });
    this.#watchConfig(inputs);
    const compiler = await Compiler.start(this.#job, config, {
      onChange: () => this.#onChange(),
      onMessage: (payload) => this.#onMessage(payload),
    });
    compiler.server.watcher.on('all', (_, file) => {
      if (!compiler.forget(path.normalize(file))) return;
      this.#needsReload = true;
      this.schedule('compile');
    });
    this.#compiler = compiler;
    if (compiler.server.middlewares.stack.length > 0)
      this.#listener.serves?.(await this.#endpoints.open());
  }

  #onChange(): void {
    if (!this.#compiler) return;
    if (this.#hasProblems || this.#revisions.hasPending || this.#compiler.isStale)
      this.schedule('compile');
  }

  #onMessage(payload: HotPayload): void {
    this.#revisions.add(payload, this.#compiler?.server.environments.client.moduleGraph);
    // One that is part of a save goes with it. A plugin may also send one at any other time.
    setTimeout(() => this.#sendPending(), 100).unref();
  }

  readonly #onConfigChange = (now: { mtimeMs: number }, before: { mtimeMs: number }): void => {
    if (now.mtimeMs !== before.mtimeMs) this.schedule('restart');
  };

  #watchConfig(files: string[]): void {
    for (const file of this.#configFiles)
      if (!files.includes(file)) unwatchFile(file, this.#onConfigChange);
    const all = [...new Set(files)];
    for (const file of all)
      if (!this.#configFiles.includes(file))
        watchFile(file, { interval: 250 }, this.#onConfigChange);
    this.#configFiles = all;
  }
}

export async function watch(job: Job, listener: WatchListener): Promise<() => Promise<void>> {
  const watching = new Watch(job, listener);
  watching.schedule('restart');
  return () => watching.close();
}

import type { KeyObject } from 'node:crypto';
import { rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { isPlainObject } from '../../module/check-options.ts';
import { namesIn, readIfThere, writeWhole } from '../disk.ts';
import { isReleaseId, toDocument } from '../format.ts';
import { PointerGuard } from '../pointer-guard.ts';
import type { StoreReader } from '../reader.ts';
import { StageGuard } from './stage-guard.ts';
import { StoredModule } from './stored-module.ts';

/** A copy that no process has marked as in use for this long is removed. */
const UNUSED_FOR = 60 * 60 * 1000;

/** `good` has served in production. `dev` has only been downloaded, so it is kept apart. */
type Purpose = 'good' | 'dev';

/** By module: its release, or null if the store did not hold it. */
export type Choices = Record<string, string | null>;

/** This machine's copy of a store. Any number of processes may share its folder. */
export class StoreCopy {
  readonly stages: StageGuard;
  readonly #reader: StoreReader;
  readonly #folder: string;
  readonly #keys: KeyObject[];
  readonly #modules = new Map<string, StoredModule>();

  constructor(reader: StoreReader, folder: string, keys: KeyObject[]) {
    this.#reader = reader;
    this.#folder = folder;
    this.#keys = keys;
    this.stages = new StageGuard(reader, path.join(folder, 'stages.json'), keys);
  }

  /** The modules that the store lists now. */
  async names(): Promise<string[]> {
    return (await this.#reader.modules()) ?? [];
  }

  module(name: string): StoredModule {
    let module = this.#modules.get(name);
    if (!module) {
      const under = (kind: string): string => path.join(this.#folder, kind, name.replace('/', '+'));
      const guard = new PointerGuard(name, this.#reader, under('signed'), this.#keys);
      module = new StoredModule(
        name,
        this.#reader,
        under('modules'),
        this.#keys,
        guard,
        this.#modules,
      );
      this.#modules.set(name, module);
    }
    return module;
  }

  /** What was last in use, if anything was. */
  async recall(purpose: Purpose): Promise<Map<string, string | undefined> | undefined> {
    try {
      const value: unknown = JSON.parse(String(await readIfThere(this.#record(purpose))));
      if (!isPlainObject(value)) return undefined;
      return new Map(
        Object.entries(value).map(([key, id]) => [key, isReleaseId(id) ? id : undefined]),
      );
    } catch {
      // No record, or a damaged one: the store is then the only source.
      return undefined;
    }
  }

  remember(purpose: Purpose, choices: Choices): Promise<void> {
    return writeWhole(this.#record(purpose), toDocument(choices), { durable: true });
  }

  /** Removes the releases that are neither remembered nor recently used. */
  async prune(): Promise<void> {
    const records = await Promise.all([this.recall('good'), this.recall('dev')]);
    const remembered = new Set(records.flatMap((record) => [...(record?.values() ?? [])]));
    const modules = path.join(this.#folder, 'modules');
    for (const name of await namesIn(modules)) {
      await removeUnused(path.join(modules, name), (id) => remembered.has(id));
    }
  }

  #record(purpose: Purpose): string {
    return path.join(this.#folder, `last-${purpose}.json`);
  }
}

/** Removes what is in a folder and has not been marked lately. */
export async function removeUnused(
  folder: string,
  isKept: (name: string) => boolean,
): Promise<void> {
  for (const name of await namesIn(folder)) {
    const entry = path.join(folder, name);
    const stats = isKept(name) ? undefined : await stat(entry).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > UNUSED_FOR) {
      await rm(entry, { recursive: true, force: true });
    }
  }
}

import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { layout, parseDocument, STORE_FORMAT, toDocument } from '../format.ts';
import { StoreReader } from '../reader.ts';
import { HEADERS, isSame, type Storage } from '../storage/storage.ts';
import { openStorage } from '../transport.ts';
import { withLock } from './lock.ts';
import { ModuleWriter } from './module-writer.ts';
import type { MoveOptions } from './move.ts';
import { StageWriter } from './stage-writer.ts';

/** What changes a store, for as long as its lock is held. */
export interface Writers {
  module(name: string): Promise<ModuleWriter>;
  stages(options: MoveOptions): Promise<StageWriter>;
}

/** A folder or a bucket, as a store to publish to. */
export class WritableStore extends StoreReader {
  readonly #storage: Storage;

  constructor(location: string | Storage) {
    const storage = typeof location === 'string' ? openStorage(location) : location;
    super(storage);
    this.#storage = storage;
  }

  /** Makes the store if need be, but never among other files: those would be a mistyped path. */
  async create(): Promise<void> {
    const names = await this.#storage.names('');
    if (!names.includes(layout.marker)) {
      const other = names.find((name) => !/^(\..*|lost\+found)$/.test(name));
      if (other) {
        const problem = `it has no store.json, and holds other files, such as ${other}`;
        throw new EsmxError(diagnose.badStore(this.location, problem));
      }
      const marker = toDocument({ format: STORE_FORMAT });
      await this.#storage.replace(layout.marker, undefined, marker, HEADERS.changing);
    }
    await this.open();
  }

  /** Runs `work` with the whole store locked, since its checks read the other modules. */
  async change<T>(work: (writers: Writers) => Promise<T>): Promise<T> {
    await this.open();
    return withLock(this.#storage, (isHeld) =>
      work({
        module: (name) => ModuleWriter.open(this.#storage, name, isHeld),
        stages: (options) => StageWriter.open(this.#storage, isHeld, options),
      }),
    );
  }

  /** Lists the modules in the marker, `added` among them, for readers who cannot list folders. */
  async index(added: string, more: { staged?: true } = {}): Promise<void> {
    const before = await this.#storage.read(layout.marker, Number.POSITIVE_INFINITY);
    const modules = [...new Set([added, ...((await this.modules()) ?? [])])].sort();
    const fields = before && parseDocument(before, `${this.location}/${layout.marker}`);
    const after = toDocument({ format: STORE_FORMAT, ...fields, ...more, modules });
    if (isSame(before, after)) return;
    if (!(await this.#storage.replace(layout.marker, before, after, HEADERS.changing))) {
      throw new EsmxError(diagnose.locked(this.location));
    }
  }
}

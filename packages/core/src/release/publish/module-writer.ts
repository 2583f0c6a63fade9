import { EsmxError } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { layout, type Pointer, parsePointer, pointerDocument, type Release } from '../format.ts';
import { type Entry, type FileHeaders, HEADERS, isSame, type Storage } from '../storage/storage.ts';
import type { IsHeld } from './lock.ts';
import { type ExposedFile, publicFilesOf } from './public-files.ts';

/** Gives the content of a release's file, checked against its hash. */
export type Source = (name: string) => Promise<Buffer>;

/** How many files are changed or removed on one proof that the lock is still held. */
const PER_PROOF = 64;

/**
 * Changes one module of a locked store. Nothing that a pointer leads to is overwritten or removed
 * before it has moved, so the store is whole wherever a publisher is killed.
 */
export class ModuleWriter {
  readonly #storage: Storage;
  readonly #module: string;
  readonly #isHeld: IsHeld;
  /** The pointer's bytes and the module's files, as they were when the lock was taken. */
  readonly #pointer: Buffer | undefined;
  readonly #found: ReadonlyMap<string, Entry>;

  static async open(storage: Storage, module: string, isHeld: IsHeld): Promise<ModuleWriter> {
    const pointer = await storage.read(layout.pointer(module), Number.POSITIVE_INFINITY);
    const folders = [layout.private(module), layout.public(module)];
    const entries = await Promise.all(folders.map((folder) => storage.list(folder)));
    return new ModuleWriter(storage, module, isHeld, pointer, entries.flat());
  }

  private constructor(
    storage: Storage,
    module: string,
    isHeld: IsHeld,
    pointer: Buffer | undefined,
    entries: Entry[],
  ) {
    this.#storage = storage;
    this.#module = module;
    this.#isHeld = isHeld;
    this.#pointer = pointer;
    this.#found = new Map(entries.map((entry) => [entry.file, entry]));
  }

  /** Nothing if the store does not hold the module. */
  pointer(): Pointer | undefined {
    const file = `${this.#storage.location}/${layout.pointer(this.#module)}`;
    return this.#pointer && parsePointer(this.#pointer, file);
  }

  /** Writes a file unless it is there and intact, so publishing again mends a damaged one. */
  async ensure(file: string, content: Buffer, headers: FileHeaders): Promise<void> {
    const entry = this.#found.get(file);
    if (entry && (await this.#storage.holds(entry, content))) return;
    await this.#storage.write(file, content, headers);
  }

  /**
   * Puts a staged release's hashed files where browsers get them, and lists it in the pointer, if
   * there is one. Its unhashed files wait for its promotion, as they would replace the live ones.
   */
  async keepStaged(
    release: Release,
    source: Source,
    pointer: Pointer | undefined,
    kept: ReadonlyMap<string, Release>,
  ): Promise<void> {
    const hashed = publicFilesOf(release).filter(({ immutable }) => immutable);
    await inBatches(hashed, (file) => this.#expose(file, source));
    if (!pointer || !(await this.#move(pointerDocument(pointer)))) return;
    await this.#whileHeld(this.#unneeded(kept), (file) => this.#storage.remove(file));
  }

  /** Leaves the module with no current release. Its files stay, for open tabs. */
  async withdraw(pointer: Pointer): Promise<void> {
    await this.#move(pointerDocument(pointer));
  }

  /**
   * Moves the pointer, once the release's public files are in place. With `kept`, it then removes
   * every file that none of those releases needs, leftovers included.
   */
  async makeCurrent(
    release: Release,
    source: Source,
    pointer: Pointer,
    kept?: ReadonlyMap<string, Release>,
  ): Promise<void> {
    const expose = (file: ExposedFile): Promise<void> => this.#expose(file, source);
    // An unhashed name has one content at a time, which must not change for a release that fails.
    const isTaken = ({ immutable, file }: ExposedFile): boolean =>
      !immutable && this.#found.has(file);
    const files = publicFilesOf(release);
    await inBatches(
      files.filter((each) => !isTaken(each)),
      expose,
    );
    const hasMoved = await this.#move(pointerDocument(pointer));
    try {
      await this.#whileHeld(files.filter(isTaken), expose);
      // A publisher that has lost the lock may yet point to its files, unless the pointer changed.
      const unneeded = kept && hasMoved ? this.#unneeded(kept) : [];
      await this.#whileHeld(unneeded, (file) => this.#storage.remove(file));
    } catch (error) {
      const unfinished = diagnose.unfinished(this.#module, pointer.current);
      throw new EsmxError([unfinished, ...problemsOf(error)], { cause: error });
    }
  }

  async #expose({ file, name, headers }: ExposedFile, source: Source): Promise<void> {
    await this.ensure(file, await source(name), headers);
  }

  /** Says whether the pointer is different now. */
  async #move(next: Buffer): Promise<boolean> {
    const file = layout.pointer(this.#module);
    const isDone =
      (await this.#isHeld()) &&
      (await this.#storage.replace(file, this.#pointer, next, HEADERS.changing));
    if (!isDone) throw new EsmxError(diagnose.locked(this.#storage.location));
    return !isSame(this.#pointer, next);
  }

  /** Proves the lock before and after each part, for steps that could undo another publisher's. */
  async #whileHeld<T>(items: T[], work: (item: T) => Promise<void>): Promise<void> {
    for (let at = 0; await this.#isHeld(); at += PER_PROOF) {
      if (at >= items.length) return;
      await inBatches(items.slice(at, at + PER_PROOF), work);
    }
    throw new EsmxError(diagnose.lockLost(this.#storage.location));
  }

  #unneeded(kept: ReadonlyMap<string, Release>): string[] {
    const module = this.#module;
    const needed = new Set([layout.pointer(module)]);
    for (const [id, release] of kept) {
      needed.add(layout.release(module, id)).add(layout.signatures(module, id));
      for (const { sha256 } of Object.values(release.files)) {
        needed.add(layout.content(module, sha256));
      }
      for (const { file } of publicFilesOf(release)) needed.add(file);
    }
    return [...this.#found.keys()].filter((file) => !needed.has(file));
  }
}

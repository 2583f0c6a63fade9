import { readFile, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { filesUnder, isMissing, namesIn, readIfThere, writeWhole } from '../disk.ts';
import { type Entry, isSame, oversized, type Storage } from './storage.ts';

/** A store on this disk, or mounted on it. */
export class FolderStorage implements Storage {
  readonly location: string;

  constructor(location: string) {
    this.location = location;
  }

  async read(file: string, limit: number): Promise<Buffer | undefined> {
    try {
      const stats = await stat(this.#path(file));
      if (!stats.isFile()) return undefined;
      if (stats.size <= limit) return await readFile(this.#path(file));
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw new EsmxError(diagnose.unreachable(this.location, (error as Error).message));
    }
    throw oversized(`${this.location}/${file}`, limit);
  }

  poll(file: string, limit: number): Promise<Buffer | undefined> {
    return this.read(file, limit);
  }

  names(folder: string): Promise<string[]> {
    return namesIn(this.#path(folder));
  }

  async list(folder: string): Promise<Entry[]> {
    const files = (await filesUnder(this.#path(folder))).map((name) => `${folder}/${name}`);
    const times = await Promise.all(files.map((file) => this.#modified(file)));
    return files.flatMap((file, at) =>
      times[at] === undefined ? [] : { file, modified: times[at] },
    );
  }

  async holds({ file }: Entry, content: Buffer): Promise<boolean> {
    return isSame(await readIfThere(this.#path(file)), content);
  }

  write(file: string, content: Buffer): Promise<void> {
    return writeWhole(this.#path(file), content, { durable: true });
  }

  /** A disk cannot compare and write in one step. The publishers' lock covers the gap. */
  async replace(file: string, expected: Buffer | undefined, content: Buffer): Promise<boolean> {
    // Web servers and sync tools tell versions apart by size and whole seconds.
    const modified = new Date(Math.max(Date.now(), ((await this.#modified(file)) ?? 0) + 1001));
    if (!isSame(await readIfThere(this.#path(file)), expected)) return false;
    await writeWhole(this.#path(file), content, { durable: true, modified });
    return true;
  }

  touch(file: string, content: Buffer): Promise<boolean> {
    return writeFile(this.#path(file), content, { flag: 'r+' }).then(
      () => true,
      () => false,
    );
  }

  remove(file: string): Promise<void> {
    return rm(this.#path(file), { force: true });
  }

  async #modified(file: string): Promise<number | undefined> {
    return (await stat(this.#path(file)).catch(() => undefined))?.mtimeMs;
  }

  #path(file: string): string {
    return path.join(this.location, file);
  }
}

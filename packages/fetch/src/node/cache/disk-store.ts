import { mkdir, readdir, readFile, rm, rmdir, stat, utimes, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import CachePolicy from 'http-cache-semantics';
import { replaceFile } from '../atomic-file.ts';
import { digest, type Entry, type Key } from './entry.ts';

const FORMAT = 'v1';
const DIGEST_LENGTH = 64;

/** A file is the SHA-256 of the rest, one line of JSON for the policy, and the body. */
function encode({ policy, body }: Entry): Buffer {
  const content = Buffer.concat([Buffer.from(`${JSON.stringify(policy.toObject())}\n`), body]);
  return Buffer.concat([Buffer.from(digest(content)), content]);
}

function decode(file: Buffer): Entry | undefined {
  const content = file.subarray(DIGEST_LENGTH);
  if (file.toString('latin1', 0, DIGEST_LENGTH) !== digest(content)) return undefined;
  const end = content.indexOf('\n');
  const policy = CachePolicy.fromObject(JSON.parse(content.toString('utf8', 0, end)));
  return { policy, body: content.subarray(end + 1) };
}

function isMissing(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'ENOENT';
}

/** Entries in a folder that processes may share. A failing disk costs the cache, never a call. */
export class DiskStore {
  readonly #root: string;
  readonly #maxSize: number;
  /** Bytes that may be written before the folder is measured again. */
  #allowance = 0;
  #trimming: Promise<void> | undefined;
  #warned = false;

  constructor(directory: string, maxSize: number) {
    this.#root = join(directory, FORMAT);
    this.#maxSize = maxSize;
  }

  get(key: Key): Promise<Entry | undefined> {
    return this.#try(async () => {
      const path = this.#path(key);
      const entry = decode(await readFile(path));
      const now = new Date();
      await (entry ? utimes(path, now, now) : this.#remove(path));
      return entry;
    });
  }

  async set(key: Key, entry: Entry): Promise<void> {
    const file = encode(entry);
    if (file.length > this.#maxSize) return this.delete(key);
    await this.#try(async () => {
      const path = this.#path(key);
      await mkdir(dirname(path), { recursive: true, mode: 0o700 });
      await replaceFile(path, (temporary) => writeFile(temporary, file, { mode: 0o600 }));
      // A measurement that is under way may have missed this file.
      while (this.#trimming) await this.#trimming;
      this.#allowance -= file.length;
      if (this.#allowance >= 0) return;
      this.#trimming = this.#trim().finally(() => {
        this.#trimming = undefined;
      });
      await this.#trimming;
    });
  }

  delete(key: Key): Promise<void> {
    return this.#try(() => this.#remove(this.#path(key)));
  }

  deleteResource(resource: string): Promise<void> {
    return this.#try(() => rm(join(this.#root, resource), { recursive: true, force: true }));
  }

  #path({ resource, variant }: Key): string {
    return join(this.#root, resource, variant);
  }

  async #remove(path: string): Promise<void> {
    await rm(path, { force: true });
    // Refused while other variants are left.
    await rmdir(dirname(path)).catch(() => {});
  }

  /** Removes the least recently used files, and a tenth more so that this stays rare. */
  async #trim(): Promise<void> {
    const files: { path: string; size: number; used: number }[] = [];
    for (const resource of await readdir(this.#root)) {
      if (!/^[\da-f]{64}$/.test(resource)) continue;
      for (const name of (await this.#try(() => readdir(join(this.#root, resource)))) ?? []) {
        const path = join(this.#root, resource, name);
        const info = await this.#try(() => stat(path));
        if (info) files.push({ path, size: info.size, used: info.mtimeMs });
      }
    }
    let total = files.reduce((sum, file) => sum + file.size, 0);
    const target = total > this.#maxSize ? this.#maxSize * 0.9 : total;
    for (const file of files.sort((a, b) => a.used - b.used)) {
      if (total <= target) break;
      await this.#remove(file.path);
      total -= file.size;
    }
    // Capped, since other processes write here too.
    this.#allowance = Math.min(this.#maxSize - total, this.#maxSize / 10);
  }

  async #try<T>(work: () => Promise<T>): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      if (isMissing(error) || this.#warned) return undefined;
      this.#warned = true;
      process.emitWarning(
        `The HTTP cache in ${this.#root} cannot be used (${(error as Error).message}). Calls go ` +
          'on without it. Set cache.directory to a writable folder, or to false.',
      );
      return undefined;
    }
  }
}

import { rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { EsmxError, isModuleName } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { ENDINGS } from '../../site/encodings.ts';
import { diagnose } from '../diagnostics.ts';
import { filesUnder, namesIn, readIfIntact, writeWhole } from '../disk.ts';
import { layout, type Pointer, type Release, STORE_FORMAT, toDocument } from '../format.ts';
import { StoreReader } from '../reader.ts';
import { isUrl, openTransport } from '../transport.ts';

/** A release's files as a CDN has them, compressed copies included. */
function publicFilesOf(release: Release): { name: string; hash: string; immutable: boolean }[] {
  return Object.entries(release.public).flatMap(([plain, { immutable }]) =>
    Object.values(ENDINGS).flatMap((ending) => {
      const file = release.files[`client/${plain}${ending}`];
      return file ? { name: plain + ending, hash: file.sha256, immutable } : [];
    }),
  );
}

/** A store on this disk, which is the only kind that can be listed and written. */
export class StoreFolder extends StoreReader {
  constructor(location: string) {
    if (isUrl(location)) {
      const problem = 'only a folder can be written or listed; publish to one, and sync it';
      throw new EsmxError(diagnose.badStore(openTransport(location).location, problem));
    }
    super(openTransport(location));
  }

  /** Makes the store if need be, but never among other files: those would be a mistyped path. */
  async create(): Promise<void> {
    const names = await namesIn(this.location);
    if (!names.includes(layout.marker)) {
      const other = names.find((name) => !/^(\..*|lost\+found)$/.test(name));
      if (other) {
        const problem = `it has no store.json, and holds other files, such as ${other}`;
        throw new EsmxError(diagnose.badStore(this.location, problem));
      }
      await this.write(layout.marker, toDocument({ format: STORE_FORMAT }));
    }
    await this.open();
  }

  /** The names of the modules that have a folder here. */
  async modules(): Promise<string[]> {
    await this.open();
    const under = (scope: string): Promise<string[]> => namesIn(this.#path(layout.private(scope)));
    const names = await Promise.all(
      (await under('')).map(async (name) =>
        name.startsWith('@') ? (await under(name)).map((inner) => `${name}/${inner}`) : name,
      ),
    );
    return names.flat().filter(isModuleName).sort();
  }

  write(file: string, content: Buffer | string, modified?: Date): Promise<void> {
    return writeWhole(this.#path(file), content, { durable: true, modified });
  }

  /** Writes a file unless it is there and intact, so publishing again mends a damaged one. */
  async ensure(file: string, hash: string, read: () => Promise<Buffer>): Promise<void> {
    if (!(await readIfIntact(this.#path(file), hash))) await this.write(file, await read());
  }

  /** Copies either the hashed or the unhashed public files of a release to `public/`. */
  async expose(release: Release, immutable: boolean): Promise<void> {
    const files = publicFilesOf(release).filter((file) => file.immutable === immutable);
    await inBatches(files, ({ name, hash }) =>
      this.ensure(`${layout.public(release.module)}/${name}`, hash, () =>
        this.content(release, `client/${name}`),
      ),
    );
  }

  async movePointer(module: string, pointer: Pointer): Promise<void> {
    const file = layout.pointer(module);
    const before = await stat(this.#path(file)).catch(() => undefined);
    // Web servers and sync tools tell versions apart by size and whole seconds.
    const modified = new Date(Math.max(Date.now(), (before?.mtimeMs ?? 0) + 1001));
    await this.write(file, toDocument(pointer), modified);
  }

  /** Removes every file of a module that none of these releases needs, leftovers included. */
  async prune(module: string, kept: ReadonlyMap<string, Release>): Promise<void> {
    const needed = new Set([layout.pointer(module)]);
    for (const [id, release] of kept) {
      needed.add(layout.release(module, id)).add(layout.signatures(module, id));
      for (const file of Object.values(release.files)) {
        needed.add(layout.content(module, file.sha256));
      }
      for (const { name } of publicFilesOf(release)) needed.add(`${layout.public(module)}/${name}`);
    }
    for (const folder of [layout.private(module), layout.public(module)]) {
      const files = (await filesUnder(this.#path(folder))).map((name) => `${folder}/${name}`);
      const unneeded = files.filter((file) => !needed.has(file));
      await inBatches(unneeded, (file) => rm(this.#path(file), { force: true }));
    }
  }

  #path(file: string): string {
    return path.join(this.location, file);
  }
}

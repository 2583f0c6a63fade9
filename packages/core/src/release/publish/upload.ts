import type { KeyObject } from 'node:crypto';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import type { Artifact } from '../../site/artifact.ts';
import { diagnose } from '../diagnostics.ts';
import { readIfIntact } from '../disk.ts';
import { type KeptRelease, layout, type Release, releaseId, toDocument } from '../format.ts';
import type { StoreReader } from '../reader.ts';
import { addSignature } from '../signing.ts';
import { HEADERS } from '../storage/storage.ts';
import { describeRelease } from './describe.ts';
import { checkNames, readKept } from './kept.ts';
import type { ModuleWriter, Source } from './module-writer.ts';
import type { MoveOptions } from './move.ts';

/** A build on its way into a store, as the current release or as a staged one. */
export class Upload {
  readonly release: Release;
  readonly id: string;
  readonly #store: StoreReader;
  readonly #folder: string;
  readonly #document: Buffer;

  static async of(artifact: Artifact, store: StoreReader): Promise<Upload> {
    return new Upload(await describeRelease(artifact), artifact.folder, store);
  }

  private constructor(release: Release, folder: string, store: StoreReader) {
    this.release = release;
    this.#store = store;
    this.#folder = folder;
    this.#document = toDocument(release);
    this.id = releaseId(this.#document);
    // Nothing is written that a hub would refuse to read.
    store.parse(release.module, this.id, this.#document);
  }

  readonly source: Source = async (name) => {
    const file = path.join(this.#folder, name);
    const content = await readIfIntact(file, this.release.files[name]?.sha256 ?? '');
    if (!content) throw new EsmxError(diagnose.badBuild(file, 'changed while it was read'));
    return content;
  };

  /** How a list shows it, if it is added now. */
  entry(): KeptRelease {
    return { id: this.id, version: this.release.version, published: new Date().toISOString() };
  }

  /** Throws if it would be unsigned beside a current release that is signed. */
  async checkSigned(current: string | undefined, { key, force }: MoveOptions): Promise<void> {
    const { module } = this.release;
    if (force || key || !current || (await this.#store.signatures(module, this.id))) return;
    if (!(await this.#store.signatures(module, current))) return;
    const problem = 'would be unsigned, and the current one is signed';
    throw new EsmxError({ ...diagnose.badSignature(this.id, problem), module });
  }

  /** It and the listed releases that are whole, by id. Throws if their files' names clash. */
  async among(listed: KeptRelease[]): Promise<Map<string, Release>> {
    const others = listed.filter(({ id }) => id !== this.id);
    const kept = await readKept(this.#store, this.release.module, others);
    checkNames(this.release, kept.values());
    return kept.set(this.id, this.release);
  }

  /** Writes its private files, to which nothing points yet. */
  async write(writer: ModuleWriter, key: KeyObject | undefined): Promise<void> {
    const { module, files } = this.release;
    const byHash = new Map(Object.entries(files).map(([name, { sha256 }]) => [sha256, name]));
    await inBatches([...byHash], async ([hash, name]) =>
      writer.ensure(layout.content(module, hash), await this.source(name), HEADERS.content),
    );
    await writer.ensure(layout.release(module, this.id), this.#document, HEADERS.release);
    if (!key) return;
    const signed = addSignature(this.#document, key, await this.#store.signatures(module, this.id));
    await writer.ensure(layout.signatures(module, this.id), Buffer.from(signed), HEADERS.text);
  }
}

import type { KeyObject } from 'node:crypto';
import { utimes } from 'node:fs/promises';
import path from 'node:path';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { inBatches } from '../../disk/in-batches.ts';
import { type Artifact, isArtifact } from '../../site/artifact.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { readIfIntact, readIfThere, writeWhole } from '../disk.ts';
import { currentOf, type Pointer, type Release, releaseId } from '../format.ts';
import type { PointerGuard } from '../pointer-guard.ts';
import type { StoreReader } from '../reader.ts';
import { isSignedBy } from '../signing.ts';
import { afterMove, awaitedMove, stepOf } from '../together.ts';

interface Installed {
  release: Release;
  artifact: Artifact;
}

/** The live release, one that is on offer, and one to go back to. */
const MOST_HELD = 3;

/**
 * One module of one store. Each release has a folder of its own that never moves, which is what
 * lets the loader keep an unchanged module, and a request finish on the files it began with.
 */
export class StoredModule {
  readonly name: string;
  /** Why its pointer's `current` is not the one that the store names. */
  refusal: Diagnostic | undefined;
  /** Its pointer, as it was last read. */
  #read: Pointer | undefined;
  /** The modules of its store, by name. */
  readonly #siblings: ReadonlyMap<string, StoredModule>;
  readonly #guard: PointerGuard;
  readonly #reader: StoreReader;
  readonly #folder: string;
  readonly #keys: KeyObject[];
  /** Least recently used first. */
  readonly #installed = new Map<string, Installed>();
  #peeked: { id: string; hasMount: boolean } | undefined;

  constructor(
    name: string,
    reader: StoreReader,
    folder: string,
    keys: KeyObject[],
    guard: PointerGuard,
    siblings: ReadonlyMap<string, StoredModule>,
  ) {
    this.#siblings = siblings;
    this.name = name;
    this.#guard = guard;
    this.#reader = reader;
    this.#folder = folder;
    this.#keys = keys;
  }

  /** The location of its store. */
  get store(): string {
    return this.#reader.location;
  }

  /** As last read, but past any joint move that another module's has shown, so none is seen in part. */
  get pointer(): Pointer | undefined {
    const others = [...this.#siblings.values()].map((sibling) => sibling.#read);
    const move = awaitedMove(this.name, this.#read, others);
    const step = stepOf(move, this.name);
    const isMoved = move && step && this.#guard.allows(step);
    return isMoved ? afterMove(this.name, this.#read, move) : this.#read;
  }

  /** Reads the pointer, and gives the current release, if the store holds this module. */
  async refresh(): Promise<string | undefined> {
    const { pointer, refusal } = await this.#guard.read();
    this.#read = pointer;
    this.refusal = refusal;
    return currentOf(this.pointer);
  }

  /** A release's document, from this disk if it is here. Its signature is checked either way. */
  async release(id: string): Promise<Release> {
    const [file, signatureFile] = [this.pathOf(id, 'release.json'), this.pathOf(id, 'release.sig')];
    const copy = await readIfThere(file);
    const isCopied = copy !== undefined && releaseId(copy) === id;
    const document = isCopied ? copy : await this.#reader.document(this.name, id);
    const keys = this.#keys;
    if (keys.length > 0 && !isSignedBy(keys, document, await readIfThere(signatureFile))) {
      const signatures = await this.#reader.signatures(this.name, id);
      if (!signatures || !isSignedBy(keys, document, signatures)) {
        const problem = signatures ? 'is signed by no key that this hub trusts' : 'is not signed';
        throw new EsmxError(diagnose.badSignature(id, problem));
      }
      await writeWhole(signatureFile, signatures);
    }
    const release = this.#reader.parse(this.name, id, document);
    if (!isCopied) await writeWhole(file, document);
    return release;
  }

  /** Whether a release claims a prefix. It costs two small downloads, once. */
  async hasMount(id: string): Promise<boolean> {
    const installed = this.#installed.get(id);
    if (installed) return installed.artifact.server.mount !== undefined;
    if (this.#peeked?.id !== id) {
      const release = await this.release(id);
      const { server } = await this.#reader.manifests(release, (name) =>
        this.fetch(id, release, name),
      );
      this.#peeked = { id, hasMount: server.mount !== undefined };
    }
    return this.#peeked.hasMount;
  }

  /** Brings a release to this disk, verified. Production leaves out what only `dev` needs. */
  async install(id: string, isProduction: boolean): Promise<Artifact> {
    const folder = this.pathOf(id);
    await this.markUsed(id);
    let installed = this.#installed.get(id);
    if (!installed || !isArtifact(folder)) {
      try {
        const release = await this.release(id);
        const names = Object.keys(release.files).filter(
          (name) => !isProduction || /^(client|server)\//.test(name),
        );
        const fetch = (name: string): Promise<Buffer> => this.fetch(id, release, name);
        await inBatches(names, fetch);
        installed = {
          release,
          artifact: { folder, isStored: true, ...(await this.#reader.manifests(release, fetch)) },
        };
      } catch (error) {
        throw new EsmxError(problemsOf(error, this.name), { cause: error });
      }
    }
    this.#installed.delete(id);
    this.#installed.set(id, installed);
    for (const old of [...this.#installed.keys()].slice(0, -MOST_HELD)) this.#installed.delete(old);
    return installed.artifact;
  }

  /** Puts one file of a release in its place. What an earlier release has is not downloaded. */
  async fetch(id: string, release: Release, name: string): Promise<Buffer> {
    const hash = release.files[name]?.sha256 ?? '';
    const present = await readIfIntact(this.pathOf(id, name), hash);
    if (present) return present;
    const [twin] =
      [...this.#installed].find(([, other]) => other.release.files[name]?.sha256 === hash) ?? [];
    const content =
      (twin === undefined ? undefined : await readIfIntact(this.pathOf(twin, name), hash)) ??
      (await this.#reader.content(release, name));
    await writeWhole(this.pathOf(id, name), content);
    return content;
  }

  /** Keeps a release's folder, if there is one, from being pruned by any process. */
  async markUsed(id: string): Promise<void> {
    await utimes(this.pathOf(id), new Date(), new Date()).catch(() => {});
  }

  pathOf(id: string, name = ''): string {
    return path.join(this.#folder, id, name);
  }
}

import { setTimeout as sleep } from 'node:timers/promises';
import { asIntegrity } from '../../disk/digest.ts';
import { inBatches } from '../../disk/in-batches.ts';
import { ENDINGS } from '../../site/encodings.ts';
import type { PublicFile } from '../../site/public-files.ts';
import type { KeptRelease, Release } from '../format.ts';
import type { StoredModule } from './stored-module.ts';

const LOOK_UP_GAP = 250;
/** How long a file is served before its copy is read and hashed again. */
const VERIFIED_FOR = 60_000;

/**
 * Makes a function that runs `work` at most once per gap, however often it is called. A caller
 * waits for a run that starts after its call, so a flood slows a look-up but never falsifies it.
 */
export function paced(work: () => Promise<unknown>): () => Promise<unknown> {
  let rested: Promise<unknown> = Promise.resolve();
  let next: Promise<unknown> | undefined;
  return () => {
    next ??= rested.then(() => {
      next = undefined;
      const run = work();
      rested = Promise.allSettled([run, sleep(LOOK_UP_GAP)]);
      return run;
    });
    return next;
  };
}

/** The public files of a module's other releases: earlier ones, and one that is not live here yet. */
export class OtherReleases {
  readonly #module: StoredModule;
  readonly #staged: () => string[];
  /** Cut down to their public files. */
  #releases = new Map<string, Release>();
  readonly #fetching = new Map<string, Promise<PublicFile>>();
  readonly #lookUp = paced(() => this.#readReleases());

  /** `staged` gives its releases in stages, which a module with no pointer lists nowhere else. */
  constructor(module: StoredModule, staged: () => string[]) {
    this.#module = module;
    this.#staged = staged;
  }

  async find(name: string): Promise<PublicFile | undefined> {
    const holder = (): [string, Release] | undefined =>
      [...this.#releases].find(([, release]) => Object.hasOwn(release.public, name));
    if (!holder()) await this.#lookUp();
    const found = holder();
    if (!found) return undefined;
    let fetching = this.#fetching.get(name);
    if (!fetching) {
      const forget = (): unknown => this.#fetching.delete(name);
      fetching = this.#fetch(...found, name);
      fetching.then(
        () => setTimeout(forget, VERIFIED_FOR).unref(),
        () => setTimeout(forget, LOOK_UP_GAP).unref(),
      );
      this.#fetching.set(name, fetching);
    }
    // The store may have pruned it since, which leaves the file as unknown as any other.
    return fetching.catch(() => undefined);
  }

  async #readReleases(): Promise<void> {
    // With the store down, the last pointer still leads to the copies on this disk.
    await this.#module.refresh().catch(() => {});
    const releases = new Map<string, Release>();
    const unlisted = this.#staged().map((id) => ({ id, staged: true }));
    const kept: Pick<KeptRelease, 'id' | 'staged'>[] = this.#module.pointer?.releases ?? unlisted;
    await inBatches(kept, async ({ id, staged }) => {
      // One that is damaged or unsigned is not served. Polling reports it if it is current.
      const release = this.#releases.get(id) ?? (await this.#module.release(id).catch(() => {}));
      if (!release) return;
      const files = Object.entries(release.files).filter(([file]) => file.startsWith('client/'));
      // A name with no hash can be guessed, and a stage is not for everyone.
      const names = Object.entries(release.public).filter(([, file]) => file.immutable || !staged);
      const cut = { files: Object.fromEntries(files), public: Object.fromEntries(names) };
      releases.set(id, { ...release, ...cut });
    });
    this.#releases = releases;
  }

  async #fetch(id: string, release: Release, name: string): Promise<PublicFile> {
    const file = `client/${name}`;
    const copies = Object.values(ENDINGS).filter((ending) => release.files[file + ending]);
    await Promise.all(copies.map((ending) => this.#module.fetch(id, release, file + ending)));
    await this.#module.markUsed(id);
    const { size = 0, sha256 = '' } = release.files[file] ?? {};
    return {
      module: release.module,
      name,
      source: this.#module.pathOf(id, file),
      size,
      integrity: asIntegrity(sha256),
      immutable: release.public[name]?.immutable === true,
    };
  }
}

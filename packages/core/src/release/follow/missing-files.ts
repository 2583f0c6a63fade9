import path from 'node:path';
import { asIntegrity, sha256 } from '../../disk/digest.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import type { Site } from '../../site/site.ts';
import { readIfThere, writeWhole } from '../disk.ts';
import type { Offer } from './companions.ts';
import { removeUnused } from './copy.ts';
import { OtherReleases, paced } from './other-releases.ts';
import type { StoredModule } from './stored-module.ts';
import type { Stores } from './stores.ts';

const MOST_WAITING = 1000;

interface Following {
  /** Brings the site up to the stores' current releases. */
  catchUp(): Promise<unknown>;
  /** Only reads the stores, after which `followed` has the modules that ask to join. */
  look(): Promise<unknown>;
  followed(): string[];
  /** The releases in the stores' stages. */
  staged(): Offer[];
}

/** Finds the files that pages of other compositions ask for: open tabs, and other hubs' pages. */
export class MissingFiles {
  readonly #hub: string;
  readonly #stores: Stores;
  /** Import map scripts, on disk so that every worker can send them, after a restart too. */
  readonly #scripts: string;
  readonly #catchUp: () => Promise<unknown>;
  readonly #others = new Map<StoredModule, OtherReleases>();
  readonly #lookAround: () => Promise<unknown>;
  readonly #followed: () => string[];
  readonly #staged: () => Offer[];
  #waiting = 0;

  constructor(hub: string, stores: Stores, { catchUp, look, followed, staged }: Following) {
    this.#hub = hub;
    this.#stores = stores;
    this.#scripts = path.join(stores.folder, 'import-maps');
    this.#catchUp = paced(catchUp);
    this.#lookAround = paced(look);
    this.#followed = followed;
    this.#staged = staged;
  }

  /** Keeps a site's import map script, which is in no release, for when that site is gone. */
  async keep({ importMap: { script } }: Site): Promise<void> {
    await writeWhole(path.join(this.#scripts, script.name), script.body);
    await removeUnused(this.#scripts, (name) => name === script.name);
  }

  /** Gives no promise when too many are looking already. */
  find(address: FileAddress): Promise<PublicFile | undefined> | undefined {
    if (this.#waiting >= MOST_WAITING) return undefined;
    this.#waiting++;
    return this.#find(address).finally(() => this.#waiting--);
  }

  async #find(address: FileAddress): Promise<PublicFile | undefined> {
    const { module, name } = address;
    if (module === '') return this.#ofNewcomer(name);
    if (module === this.#hub && /^importmap\.[\da-f]{16}\.js$/.test(name)) {
      // A script that was never made here is most likely of releases that are about to be live.
      return (await this.#script(address)) ?? this.#catchUp().then(() => this.#script(address));
    }
    // The hub itself never comes from a store, but the files of its other builds may.
    for (const each of this.#stores.everywhere(module)) {
      const staged = (): string[] => this.#staged().flatMap(([of, id]) => (of === each ? id : []));
      if (!this.#others.has(each)) this.#others.set(each, new OtherReleases(each, staged));
      const file = await this.#others.get(each)?.find(name);
      if (file) return file;
    }
    return undefined;
  }

  async #ofNewcomer(pathname: string): Promise<PublicFile | undefined> {
    await this.#lookAround();
    for (const module of new Set([...this.#followed(), ...this.#staged().map(([of]) => of.name)])) {
      const at = pathname.indexOf(`/${module}/`);
      const file =
        at >= 0 && (await this.#find({ module, name: pathname.slice(at + module.length + 2) }));
      if (file) return file;
    }
    return undefined;
  }

  async #script(address: FileAddress): Promise<PublicFile | undefined> {
    const source = path.join(this.#scripts, address.name);
    const content = await readIfThere(source);
    if (!content) return undefined;
    const integrity = asIntegrity(sha256(content));
    return { ...address, source, size: content.length, integrity, immutable: true };
  }
}

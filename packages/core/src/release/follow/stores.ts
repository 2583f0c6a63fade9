import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { sha256 } from '../../disk/digest.ts';
import { cacheFolder } from '../../disk/folders.ts';
import type { StoreOptions } from '../../module/settings.ts';
import { isArtifact, readManifest } from '../../site/artifact.ts';
import type { BuiltModule, Link, Linker } from '../../site/links.ts';
import { diagnose } from '../diagnostics.ts';
import { layout } from '../format.ts';
import { StoreReader } from '../reader.ts';
import { parseKey } from '../signing.ts';
import { isUrl, openTransport, resolveLocation } from '../transport.ts';
import { Claimants } from './claimants.ts';
import { StoreCopy } from './copy.ts';
import type { StoredModule } from './stored-module.ts';

/** The release in use of each module that was looked for; nothing where its store lacks it. */
export type Pins = Map<StoredModule, string | undefined>;

export type Choose = (module: StoredModule) => Promise<string | undefined>;

type Purpose = Parameters<StoreCopy['recall']>[0];

/** The stores that a hub takes modules from, and which of them a link leads to. */
export class Stores {
  readonly pollInterval: number;
  /** Holds the copies of all stores. */
  readonly folder: string;
  /** Set if the hub takes the mounts of its store. */
  readonly claimants: Claimants | undefined;
  readonly #hub: Linker;
  readonly #options: StoreOptions;
  readonly #keys: KeyObject[];
  readonly #default: string | undefined;
  readonly #copies = new Map<string, StoreCopy>();
  /** The store that each opened module came from. */
  readonly #origins = new WeakMap<Linker, string>();

  constructor(hub: Linker, options: StoreOptions = {}) {
    const { location, cache, publicKeys = [], pollInterval = 2000 } = options;
    this.pollInterval = pollInterval;
    this.folder = path.resolve(hub.root, cache ?? path.join(cacheFolder(hub.root), 'stores'));
    this.#hub = hub;
    this.#options = options;
    this.#keys = publicKeys.map((pem, at) => parseKey(pem, 'public', `store.publicKeys[${at}]`));
    this.#default = location && resolveLocation(hub.root, location);
    this.claimants =
      options.mounts && this.#default
        ? new Claimants(this.#copyOf(this.#default), hub.name)
        : undefined;
  }

  /** The stores that links have led to. */
  get copies(): StoreCopy[] {
    return [...this.#copies.values()];
  }

  /** Opens a link from the first store that holds its module. Nothing if it is a local one. */
  async open(link: Link, choose: Choose, isProduction: boolean): Promise<BuiltModule | undefined> {
    const { name, from, chain } = link;
    const origin = this.#origins.get(from);
    const named = this.#storeAt(from, from.links[name] as string);
    for (const location of new Set([this.#default, origin, named])) {
      const module = location && this.#copyOf(location).module(name);
      const id = module && (await choose(module));
      if (!module || !id) continue;
      const artifact = await module.install(id, isProduction);
      const opened = { name, artifact, ...this.#linksOf(link, Object.keys(artifact.server.links)) };
      this.#origins.set(opened, module.store);
      return opened;
    }
    const expected = named ?? (isArtifact(link.folder) ? undefined : origin);
    if (!expected) return undefined;
    throw new EsmxError({ ...diagnose.notInStore(name, expected), module: from.name, chain });
  }

  /** A module in each of the stores that links have led to, whether or not it is held there. */
  everywhere(name: string): StoredModule[] {
    return this.copies.map((copy) => copy.module(name));
  }

  /** The current release, or with the store down, the one last used for that purpose. */
  async newest(
    module: StoredModule,
    purpose: Purpose,
    onDown: (error: unknown) => void,
  ): Promise<string | undefined> {
    try {
      return await module.refresh();
    } catch (error) {
      const last = await this.recall(module, purpose);
      if (!last) throw error;
      onDown(error);
      return last.id;
    }
  }

  async recall(module: StoredModule, purpose: Purpose): Promise<{ id?: string } | undefined> {
    const record = await this.#copyOf(module.store).recall(purpose);
    return record?.has(module.name) ? { id: record.get(module.name) } : undefined;
  }

  /** Notes what is in use, for a start with the store down, and clears out what is not. */
  async remember(pins: Pins, purpose: Purpose): Promise<void> {
    for (const [location, copy] of this.#copies) {
      const own = [...pins].filter(([{ store }]) => store === location);
      if (own.length === 0) continue;
      await copy.remember(
        purpose,
        Object.fromEntries(own.map(([{ name }, id]) => [name, id ?? null])),
      );
      await copy.prune();
    }
  }

  /**
   * A release says which modules it links, but never where they are: its manifest must not lead a
   * hub to other folders or hosts. They come from its store, or else from where this machine's own
   * build of it links them, or else from an installed package.
   */
  #linksOf({ folder }: Link, names: string[]): Pick<Linker, 'root' | 'links'> {
    const local = isArtifact(folder) ? readManifest(folder, 'server').links : undefined;
    const links = names.map((name) => [
      name,
      local && Object.hasOwn(local, name) ? local[name] : `node_modules/${name}/dist`,
    ]);
    return {
      root: local ? path.dirname(folder) : this.#hub.root,
      links: Object.fromEntries(links),
    };
  }

  /** The store that a link names, if it does. A folder that was one still is while it is away. */
  #storeAt(from: Linker, written: string): string | undefined {
    const location = resolveLocation(from.root, written);
    const isStore =
      isUrl(location) ||
      existsSync(path.join(location, layout.marker)) ||
      (!isArtifact(location) && existsSync(this.#folderOf(location)));
    return isStore ? location : undefined;
  }

  #folderOf(location: string): string {
    return path.join(this.folder, sha256(`${this.#hub.name} ${location}`).slice(0, 12));
  }

  #copyOf(location: string): StoreCopy {
    let copy = this.#copies.get(location);
    if (!copy) {
      // A token is for the stores that the hub names, not for one that some package links.
      const own = Object.values(this.#hub.links).map((to) => resolveLocation(this.#hub.root, to));
      const headers = [this.#default, ...own].includes(location) ? this.#options.headers : {};
      const reader = new StoreReader(openTransport(location, headers));
      copy = new StoreCopy(reader, this.#folderOf(location), this.#keys);
      this.#copies.set(location, copy);
    }
    return copy;
  }
}

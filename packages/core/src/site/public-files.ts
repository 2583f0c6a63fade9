import path from 'node:path';
import type { ManifestFile } from '@esmx/import';
import type { Artifact } from './artifact.ts';
import type { GeneratedFile } from './import-map-tags.ts';

export interface PublicFile extends ManifestFile {
  module: string;
  /** From the module's public folder. */
  name: string;
  /** A path on this disk, or the content itself. */
  source: string | Buffer;
}

/**
 * A URL path that names a file of a module, whether or not there is such a file. For a module that
 * the site lacks, `module` is empty and `name` is the whole path.
 */
export interface FileAddress {
  module: string;
  name: string;
}

const NOWHERE: FileAddress = { module: '', name: '' };

/** By the name in their URLs. */
function filesOf({ client, folder }: Artifact): Map<string, PublicFile> {
  const names = new Map(Object.entries(client.public ?? {}).map(([name, place]) => [place, name]));
  return new Map(
    Object.entries(client.files).map(([place, file]) => {
      const name = names.get(place) ?? place;
      const source = path.join(folder, 'client', place);
      return [name, { ...file, module: client.name, name, source }];
    }),
  );
}

/** The files that browsers may have. Only what a client manifest lists is ever served. */
export class PublicFiles {
  readonly #modules = new Map<string, Map<string, PublicFile>>();
  /** The paths at which the hub's `public/` lies at the root of the site. */
  readonly atRoot = new Map<string, FileAddress>();
  /** Those, and the paths of every module's `public/`, which may look like pages'. */
  readonly #exact = new Map<string, FileAddress>();
  /** Spares a file's later requests the splitting. It holds only each file's own URL, so is bounded. */
  readonly #asked = new Map<string, FileAddress>();

  constructor(artifacts: readonly Artifact[], hub: string, generated: GeneratedFile) {
    for (const artifact of artifacts) {
      const { name: module, public: places = {} } = artifact.client;
      this.#modules.set(module, filesOf(artifact));
      for (const name of Object.keys(places)) {
        this.#exact.set(`/${module}/${name}`, { module, name });
        if (module === hub) this.atRoot.set(`/${name}`, { module, name });
      }
    }
    for (const [url, address] of this.atRoot) {
      // A module's own file wins, or the hub could stand in for a script that a page has a hash of.
      if (this.get(this.address(url) ?? NOWHERE)) this.atRoot.delete(url);
      else this.#exact.set(url, address);
    }
    const { name, body, integrity } = generated;
    const file = { module: hub, name, source: body, size: body.length, integrity, immutable: true };
    this.#modules.get(hub)?.set(name, file);
  }

  *[Symbol.iterator](): Iterator<PublicFile> {
    for (const files of this.#modules.values()) yield* files.values();
  }

  get({ module, name }: FileAddress): PublicFile | undefined {
    return this.#modules.get(module)?.get(name);
  }

  /**
   * Reads `<base>/<module>/<file>`. The base is chosen per request, so any is accepted. A path with
   * no extension is a page, even under a module's name, unless it is exactly a file's of `public/`.
   */
  address(url: string): FileAddress | undefined {
    const query = url.indexOf('?');
    const pathname = query < 0 ? url : url.slice(0, query);
    const asked = this.#asked.get(pathname);
    if (asked) return asked;
    const decoded = decode(pathname);
    const exact = this.#exact.get(decoded);
    if (exact || pathname.lastIndexOf('.') < pathname.lastIndexOf('/')) return exact;
    const address = this.#underModule(decoded.split('/'));
    const own = address && this.get(address) && `/${address.module}/${address.name}`;
    if (address && own === pathname) this.#asked.set(own, address);
    return address;
  }

  #underModule(parts: string[]): FileAddress | undefined {
    let unknown: FileAddress | undefined;
    for (let at = 1; at < Math.min(parts.length - 1, DEEPEST_BASE); at++) {
      const length = parts[at]?.startsWith('@') ? 2 : 1;
      const module = parts.slice(at, at + length).join('/');
      if (!this.#modules.has(module)) continue;
      const address = { module, name: parts.slice(at + length).join('/') };
      if (this.get(address)) return address;
      unknown ??= address;
    }
    return unknown;
  }
}

/** A built file, by its looks, of a module that another hub may have taken before this one. */
export function strangerAt(url: string): FileAddress | undefined {
  const name = decode(url.split('?', 1)[0] ?? '');
  return /[.-][\w-]{8,}\.\w{2,5}$/.test(name.slice(-64)) ? { module: '', name } : undefined;
}

/** Bounds the work on a hostile path. */
const DEEPEST_BASE = 16;

function decode(pathname: string): string {
  try {
    return pathname.includes('%') ? decodeURIComponent(pathname) : pathname;
  } catch {
    return pathname;
  }
}

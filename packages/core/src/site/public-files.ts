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

/** A URL path that names a file of a module, whether or not there is such a file. */
export interface FileAddress {
  module: string;
  name: string;
}

/** The files that browsers may have. Only what a client manifest lists is ever served. */
export class PublicFiles {
  readonly #modules = new Map<string, Map<string, PublicFile>>();

  constructor(artifacts: readonly Artifact[], hub: string, generated: GeneratedFile) {
    for (const { client, folder } of artifacts) {
      const files = new Map<string, PublicFile>();
      for (const [name, file] of Object.entries(client.files)) {
        const source = path.join(folder, 'client', name);
        files.set(name, { ...file, module: client.name, name, source });
      }
      this.#modules.set(client.name, files);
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
   * no extension is a page, even under a module's name.
   */
  address(url: string): FileAddress | undefined {
    const query = url.indexOf('?');
    const pathname = query < 0 ? url : url.slice(0, query);
    if (pathname.lastIndexOf('.') < pathname.lastIndexOf('/')) return undefined;
    const parts = decode(pathname).split('/');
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

/** Bounds the work on a hostile path. */
const DEEPEST_BASE = 16;

function decode(pathname: string): string {
  try {
    return pathname.includes('%') ? decodeURIComponent(pathname) : pathname;
  } catch {
    return pathname;
  }
}

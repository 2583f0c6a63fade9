import { ENVS, EsmxError, isModuleName, type ModuleManifests, parseManifest } from '@esmx/import';
import { sha256 } from '../disk/digest.ts';
import { decodeText } from '../disk/json-file.ts';
import { diagnose } from './diagnostics.ts';
import {
  LIMITS,
  layout,
  type Pointer,
  parseDocument,
  parsePointer,
  parseRelease,
  type Release,
  releaseId,
} from './format.ts';
import { NO_STAGES, parseStages, type StageList } from './stages/format.ts';
import type { Transport } from './storage/storage.ts';

const SIGNATURE_BYTES = 4096;

/** Reads a store, and gives out nothing that differs from its hash. */
export class StoreReader {
  readonly location: string;
  readonly #transport: Transport;
  #opened: Promise<unknown> | undefined;

  constructor(transport: Transport) {
    this.location = transport.location;
    this.#transport = transport;
  }

  /** Throws unless there is a store here, so that a wrong location does not pass for an empty one. */
  async open(): Promise<void> {
    this.#opened ??= this.#readMarker().catch((error) => {
      this.#opened = undefined;
      throw error;
    });
    await this.#opened;
  }

  /**
   * The modules here, of which one whose first publish was cut short has no pointer. Nothing for a
   * store on a web server that only version 0.1.0 has written, since that kept no list.
   */
  async modules(): Promise<string[] | undefined> {
    const { modules } = await this.#readMarker();
    const indexed = Array.isArray(modules) ? modules.map(String).filter(isModuleName) : undefined;
    if (!this.#transport.names) return indexed;
    const found = new Set((await this.#moduleFolders()).filter(isModuleName));
    // Some S3 servers leave out a folder that holds only folders, as that of a scope does.
    for (const name of indexed ?? []) {
      if (found.has(name)) continue;
      if ((await this.#transport.names(layout.private(name))).length > 0) found.add(name);
    }
    return [...found].sort();
  }

  /** Nothing if the store does not hold the module. */
  async pointer(module: string): Promise<Pointer | undefined> {
    await this.open();
    const file = layout.pointer(module);
    const bytes = await this.#transport.poll(file, LIMITS.documentBytes);
    return bytes && parsePointer(bytes, this.#shown(file));
  }

  /** Whether anything was ever staged. The marker says, so that no poll asks for a missing file. */
  async hasStaged(): Promise<boolean> {
    return (await this.#readMarker()).staged === true;
  }

  async stages(): Promise<StageList> {
    if (!(await this.hasStaged())) return NO_STAGES;
    const bytes = await this.#transport.poll(layout.stages, LIMITS.documentBytes);
    return bytes ? parseStages(bytes, this.#shown(layout.stages)) : NO_STAGES;
  }

  /** The bytes of a release's document. */
  async document(module: string, id: string): Promise<Buffer> {
    const file = layout.release(module, id);
    return this.#read(file, LIMITS.documentBytes, (bytes) => releaseId(bytes) === id);
  }

  signatures(module: string, id: string): Promise<Buffer | undefined> {
    return this.#transport.read(layout.signatures(module, id), SIGNATURE_BYTES);
  }

  parse(module: string, id: string, document: Buffer): Release {
    return parseRelease(document, this.#shown(layout.release(module, id)), module);
  }

  async release(module: string, id: string): Promise<Release> {
    return this.parse(module, id, await this.document(module, id));
  }

  /** The content of one of a release's files. */
  async content({ module, files }: Release, name: string): Promise<Buffer> {
    const file = files[name];
    if (!file) throw this.#bad(layout.private(module), `has a release that lacks ${name}`);
    const isIntact = (bytes: Buffer): boolean => sha256(bytes) === file.sha256;
    return this.#read(layout.content(module, file.sha256), file.size, isIntact, name);
  }

  /** `read` may have the files nearer to hand than the store. */
  async manifests(
    release: Release,
    read = (name: string): Promise<Buffer> => this.content(release, name),
  ): Promise<ModuleManifests> {
    const [client, server] = await Promise.all(
      ENVS.map(async (env) => {
        const name = `${env}/manifest.json`;
        const file = `${layout.private(release.module)} (${name})`;
        const manifest = parseManifest(decodeText(await read(name)), this.#shown(file));
        const lacking = Object.keys(manifest.files).find((of) => !release.files[`${env}/${of}`]);
        if (lacking) throw this.#bad(file, `lists ${lacking}, which the release lacks`);
        if (manifest.name !== release.module || !Object.keys(manifest.links).every(isModuleName)) {
          throw this.#bad(file, 'names another module, or links a name that no module can have');
        }
        return manifest;
      }),
    );
    return { client, server } as ModuleManifests;
  }

  async #moduleFolders(): Promise<string[]> {
    const under = async (folder: string): Promise<string[]> =>
      (await this.#transport.names?.(folder)) ?? [];
    const names = await Promise.all(
      (await under(layout.modules)).map(async (name) =>
        name.startsWith('@')
          ? (await under(layout.private(name))).map((inner) => `${name}/${inner}`)
          : name,
      ),
    );
    return names.flat();
  }

  async #readMarker(): Promise<Record<string, unknown>> {
    const bytes = await this.#transport.poll(layout.marker, LIMITS.documentBytes);
    if (!bytes) throw new EsmxError(diagnose.unreachable(this.location, 'it has no store.json'));
    return parseDocument(bytes, this.#shown(layout.marker));
  }

  async #read(
    file: string,
    limit: number,
    isIntact: (bytes: Buffer) => boolean,
    name?: string,
  ): Promise<Buffer> {
    const bytes = await this.#transport.read(file, limit);
    if (bytes && isIntact(bytes)) return bytes;
    const problem = bytes ? 'does not match its hash: it is cut short or altered' : 'is missing';
    throw this.#bad(file, name ? `(${name}) ${problem}` : problem);
  }

  #bad(file: string, problem: string): EsmxError {
    return new EsmxError(diagnose.badRelease(this.#shown(file), problem));
  }

  #shown(file: string): string {
    return `${this.location}/${file}`;
  }
}

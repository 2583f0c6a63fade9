import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Env, Manifest } from '@esmx/import';
import { init } from 'es-module-lexer';
import { sha256 } from '../../disk/digest.ts';
import type { BuildSide } from '../side.ts';
import { type Description, describe } from './describe.ts';
import { marksOf } from './marks.ts';
import { FROM_SERVER, type SideOutput } from './output.ts';

/** Writes a module's two manifests. The client's needs facts from the server's compilation. */
export class ManifestWriter {
  readonly #sides: Partial<Record<Env, Description>> = {};
  readonly #folder: string;

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** Takes a side's newest output, which must have compiled without errors. */
  async add(side: BuildSide, output: SideOutput): Promise<void> {
    await init();
    this.#sides[side.env] = describe(side, output);
  }

  /** Does nothing until both sides have compiled. */
  write(): void {
    const { client, server } = this.#sides;
    if (!client || !server) return;
    const files = { client: { ...client.manifest.files }, server: {} as Manifest['files'] };
    for (const [name, file] of Object.entries(server.manifest.files)) {
      // An image that only server code imports is still for the browser to fetch.
      if (name.startsWith(FROM_SERVER)) files.client[name.slice(FROM_SERVER.length)] ??= file;
      else files.server[name] = file;
    }
    this.#write({ ...client.manifest, marks: marksOf(client.layout, server.layout) }, files.client);
    this.#write(server.manifest, files.server);
    for (const { name, content } of client.added)
      writeFileSync(path.join(this.#folder, 'client', name), content);
  }

  #write(side: Description['manifest'], unsorted: Manifest['files']): void {
    const entries = Object.entries(unsorted).sort(([a], [b]) => a.localeCompare(b));
    // A map changes with every moved line, even when the code that runs does not.
    const code = entries.filter(([name]) => !name.endsWith('.map'));
    const hash = sha256(JSON.stringify(side.mount ? [code, side.mount] : code)).slice(0, 16);
    const manifest: Manifest = { ...side, hash, files: Object.fromEntries(entries) };
    const folder = path.join(this.#folder, side.env);
    mkdirSync(folder, { recursive: true });
    // One with thousands of files is read by no person, and indenting would double it.
    const text = JSON.stringify(manifest, null, entries.length > 200 ? 0 : 2);
    writeFileSync(path.join(folder, 'manifest.json'), `${text}\n`);
  }
}

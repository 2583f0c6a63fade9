import { type Manifest, type ManifestImport, partOf } from '@esmx/import';
import { sha256 } from '../../disk/digest.ts';
import { chunkNameOf } from '../names.ts';
import type { OutputFile } from './output.ts';

type Listed = Pick<Manifest, 'name' | 'exports' | 'imports' | 'chunks'>;

/** Has the import of each whole answer for its parts' names, so that errors speak of what the source says. */
export function addWholes(
  imports: Record<string, ManifestImport>,
  chosen: Readonly<Record<string, string>>,
): void {
  for (const [specifier, { names, importer }] of Object.entries(imports)) {
    const { whole } = partOf(specifier) ?? {};
    if (whole === undefined) continue;
    const known = imports[whole] ?? { names: {}, importer, from: chosen[whole] };
    imports[whole] = { ...known, names: { ...names, ...known.names } };
    imports[specifier] = { names: {}, importer };
  }
}

/**
 * A hub of 0.1.0 knows no parts. It is told to take them from an export of the module's own, which
 * passes the whole on. Gives the files of those exports.
 */
export function addStandIns({ name, exports, imports, chunks }: Listed): OutputFile[] {
  const wholes = new Map<string, string[]>();
  for (const [specifier, item] of Object.entries(imports)) {
    const part = partOf(specifier);
    if (!part) continue;
    imports[specifier] = { ...item, from: `${name}/whole/${part.whole}` };
    wholes.set(part.whole, [...(wholes.get(part.whole) ?? []), part.name]);
  }
  return [...wholes].map(([whole, taken]) => {
    const [id, from] = [`whole/${whole}`, JSON.stringify(whole)];
    const names = taken.filter((each) => each === 'default');
    const code = `export*from${from};export{${names.join()}}from${from};`;
    const file = `${chunkNameOf(id)}.${sha256(code).slice(0, 10)}.js`;
    exports[id] = { chunk: id, names, reexports: [whole], implied: true };
    chunks[id] = { js: [file], css: [], assets: [], imports: [whole] };
    return { name: file, content: Buffer.from(code), immutable: true };
  });
}

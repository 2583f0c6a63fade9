import { chunkNameOf, clauseOf, ENTRY_CHUNK, type Subpath } from '@esmx/core/builder';
import { isCSSRequest, normalizePath } from 'vite';
import { GENERATED, type Linker } from '../linker.ts';

/** `packages` leaves out the module's own source, which the dev server compiles. */
export type Part = 'all' | 'packages';

export interface Entry {
  chunk: string;
  /** The module that it starts from. */
  id: string;
  /** Set if that is one of the module's own files. */
  file?: string;
  /** Set if it is generated. */
  code?(): Promise<string> | string;
  subpath?: Subpath;
}

/** Ending so, no plugin takes it for the kind of file that the name suggests. */
function generated(chunk: string, code: Entry['code']): Entry {
  return { chunk, id: `${GENERATED}entry:${chunk}:`, code };
}

function fileEntry(chunk: string, file: string): Entry {
  const id = normalizePath(file);
  // Vite would write no script for it.
  return isCSSRequest(id)
    ? generated(chunk, () => `import ${JSON.stringify(id)};`)
    : { chunk, id, file };
}

function packageCode(linker: Linker, file: string, isListed: boolean): Promise<string> {
  return linker.side.packageEntry({
    file,
    isListed,
    resolve: (request, from) => linker.fileOf(request, from),
  });
}

function subpathCode(linker: Linker, { file, picks }: Subpath): Promise<string> | string {
  if (!picks) return packageCode(linker, file, false);
  const from = JSON.stringify(file);
  return [...picks]
    .map(([name, there]) => `export ${clauseOf(there, name)} from ${from};`)
    .join('\n');
}

async function listedCode(linker: Linker, specifier: string): Promise<string> {
  // The running server supplies core.
  if (specifier === '@esmx/core') return "export * from '@esmx/core';";
  const file = await linker.fileOf(specifier);
  if (file) return packageCode(linker, file, true);
  throw Object.assign(new Error(`Could not resolve "${specifier}"`), { id: linker.rootImporter });
}

/** The module's own files among a side's entry and exports, by chunk. */
export function ownEntries({ side }: Linker): Map<string, string> {
  const own = side.plan.entries[side.env];
  const exported = [...side.exportChunks].flatMap(([name, chunk]): [string, string][] => {
    const item = side.exports[name];
    return item && 'file' in item ? [[chunk, item.file]] : [];
  });
  return new Map([...(own ? [[ENTRY_CHUNK, own] as const] : []), ...exported]);
}

/** A side's entry, its exports, and every subpath of its packages: their users are built later and elsewhere. */
export function entriesOf(linker: Linker, part: Part): Entry[] {
  const { side } = linker;
  const entries =
    part === 'all' ? [...ownEntries(linker)].map(([chunk, file]) => fileEntry(chunk, file)) : [];
  for (const [name, chunk] of side.exportChunks) {
    const item = side.exports[name];
    if (item && 'specifier' in item)
      entries.push(generated(chunk, () => listedCode(linker, item.specifier)));
  }
  for (const [at, subpath] of [...side.subpaths.values()].entries()) {
    // No other chunk has a dot in its name.
    const chunk = subpath.chunk ?? `${chunkNameOf(subpath.specifier)}.${at}`;
    entries.push({ ...generated(chunk, () => subpathCode(linker, subpath)), subpath });
  }
  return entries;
}

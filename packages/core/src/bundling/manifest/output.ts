// What a builder tells of one side that it has built. Paths of source files are absolute.

import type { Subpath } from '../packages/locate.ts';

/** A file of the server's build whose name begins so is the browser's, such as an image. */
export const FROM_SERVER = '../client/';

export interface SideOutput {
  files: Iterable<OutputFile>;
  /** By id. Those of `import()` follow the order of the source. */
  groups: ReadonlyMap<string, ChunkGroup>;
  /** By specifier, who imports what was left out of the bundle. */
  imports: ReadonlyMap<string, ImportUse[]>;
  /** The module's own scripts, as plain JavaScript. */
  scripts: Iterable<{ file: string; code: string }>;
  /** The subpaths that were built. */
  subpaths: ReadonlyMap<Subpath, BuiltSubpath>;
  /** The others, each with the reason. */
  leftOut: ReadonlyMap<Subpath, string>;
}

export interface OutputFile {
  /** From the side's folder. */
  name: string;
  content: Buffer;
  /** Whether the name holds a content hash. */
  immutable: boolean;
}

/** What loads together: an entry, an export, a subpath or the target of an `import()`. */
export interface ChunkGroup {
  /** The same on both sides: the chunk's name, or `./` and the source name of an `import()`'s target. */
  id: string;
  /** The source name of the file that it starts from. */
  root: string | undefined;
  /** `importer>request` for each `import()` of it. */
  requests: string[];
  /** Scripts and stylesheets. For an entry, its own script is the first. */
  files: string[];
  assets: string[];
  /** The groups that can load it. */
  parents: Set<string>;
  /** Groups that hold the same module hold the same object. */
  sources: BundledFile[];
}

export interface BundledFile {
  file: string;
  size: number;
}

export interface ImportUse {
  /** None for generated code. */
  file: string | undefined;
  /** The importer as plain JavaScript, and how the specifier is spelt there. */
  code: string;
  request: string | undefined;
  /** Whether only subpaths need the importer. */
  isOptional?: boolean;
}

export interface BuiltSubpath {
  /** The ids of the groups that load with it. */
  chunks: string[];
  /** The script to import, unless that is the first group's first. */
  facade?: { file: string; names: string[]; reexports?: string[] };
  /** All that it imports, lazily or not: a source file, or a specifier that was left out. */
  needs: Iterable<{ file?: string; external?: string }>;
}

/** That of a side with nothing to compile. */
export const NO_OUTPUT: SideOutput = {
  files: [],
  groups: new Map(),
  imports: new Map(),
  scripts: [],
  subpaths: new Map(),
  leftOut: new Map(),
};

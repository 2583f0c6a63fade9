/** The manifest format that this version writes. It reads every format up to this one. */
export const MANIFEST_FORMAT = 1;

/** The two sides that a module is built for. */
export type Env = 'client' | 'server';

export const ENVS: readonly Env[] = ['client', 'server'];

/**
 * All that others know of one side of a module. File names are relative to the manifest's folder
 * and use forward slashes.
 */
export interface Manifest {
  format: number;
  name: string;
  version: string;
  env: Env;
  /** Changes whenever any file of this side does. */
  hash: string;
  /** The modules that this one links: name to location, as its options give it. */
  links: Record<string, string>;
  /** The version ranges that this module accepts, by package. */
  ranges: Record<string, string>;
  /** The chunk of `entry.client` or `entry.server`. Libraries have none. */
  entry?: string;
  /** Server only: the text that stands for the request's base in the URLs of its assets. */
  basePlaceholder?: string;
  /** Pages of the site that a hub renders on trial, before this build gets visitors. */
  checkPaths?: string[];
  mount?: ManifestMount;
  /** Client only: its code asks the page which release each module is. */
  readsReleases?: boolean;
  exports: Record<string, ManifestExport>;
  /**
   * What this module takes from others, by specifier. `antd/#Button` is a part: one name of `antd`,
   * whose own entry lists the name and decides the supplier.
   */
  imports: Record<string, ManifestImport>;
  /** The subpaths that its packages bring. */
  subpaths?: ManifestSubpaths;
  /** The packages whose code is inside this module's files. */
  bundled: Record<string, BundledPackage>;
  chunks: Record<string, ManifestChunk>;
  /**
   * Client only. A server render reports marks as it goes: a source file whose code ran, or
   * `importer>request` for an `import()`. The page then needs one of the mark's chunks, and gets
   * the first unless it has another already.
   */
  marks?: Record<string, string[]>;
  /** Client only. The files of the module's public folder: the name in their URL, to the one in `files`. */
  public?: Record<string, string>;
  /** Every file of this side. On the client these, and only these, are public. */
  files: Record<string, ManifestFile>;
}

/** The prefix of the site that a module claims. */
export interface ManifestMount {
  path: string;
  label: string;
  /** The export whose default is its routes. */
  export: string;
}

export interface ManifestExport {
  chunk: string;
  /** The names that it exports itself. */
  names: string[];
  /** Specifiers whose names it passes on with `export *`. */
  reexports?: string[];
  /** Set when the export is a package, which others then import by the export's bare name. */
  package?: { name: string; version: string };
  /** For hubs of 0.1.0 alone: a copy of one of `subpaths`, or the whole in place of some parts. */
  implied?: boolean;
}

export interface ManifestImport {
  /** The names that are imported, each with a source file that does so. */
  names: Record<string, string>;
  /** A source file that imports the specifier. */
  importer: string;
  /** Whether some file loads it with `import()`. */
  lazy?: boolean;
  /** `provider/export`, when the module's options choose the supplier. A part's is for hubs of 0.1.0. */
  from?: string;
  /** Only implied exports need it. */
  implied?: boolean;
}

/**
 * Exports in waiting: each joins the composition only if a module imports it, and costs nothing
 * until then. Keys are specifiers, as `spellingsOf` shortens them. On the client, parts are among them.
 */
export interface ManifestSubpaths {
  /** The packages, by the name that they are imported under. */
  packages: Record<string, { name: string; version: string }>;
  paths: Record<string, ManifestSubpath>;
  /** Other names for one of `paths` or for an export, such as that of its CommonJS build. */
  aliases: Record<string, string>;
  /** Those that this side lacks, each with the reason. */
  leftOut: Record<string, string>;
  /** The chunks that `paths` name. */
  chunks: Record<string, ManifestChunk>;
  /** What only subpaths take from others. */
  imports: Record<string, ManifestImport>;
}

export interface ManifestSubpath extends Pick<ManifestExport, 'names' | 'reexports'> {
  /** The script to import. */
  file: string;
  /** The chunks that load with it. */
  chunks: string[];
  /** The chunks that it may load with `import()`. */
  lazyChunks?: string[];
  /** The specifiers that it may load with `import()`. */
  lazyImports?: string[];
}

export interface BundledPackage {
  version: string;
  /** Source bytes, before minification. */
  bytes: number;
}

/** What loads together: an entry, an export, or the target of an `import()`. */
export interface ManifestChunk {
  /** Its JavaScript files. For an entry or an export, the first is the one to import. */
  js: string[];
  css: string[];
  assets: string[];
  /** The specifiers of other modules that its files import statically. */
  imports: string[];
  /** The chunk that loads it, when only one can. */
  parent?: string;
}

export interface ManifestFile {
  size: number;
  /** A subresource integrity value. */
  integrity: string;
  /** Whether the name holds a content hash. */
  immutable: boolean;
}

/** A built module, as the linker sees it. */
export type ModuleManifests = Record<Env, Manifest>;

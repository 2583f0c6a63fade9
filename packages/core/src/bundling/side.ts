import { isBuiltin } from 'node:module';
import {
  type Diagnostic,
  type Env,
  formatDiagnostic,
  packageNameOf,
  partOf,
  spellingsOf,
} from '@esmx/import';
import type { Node } from 'acorn';
import { init } from 'es-module-lexer';
import type { Esmx } from '../esmx.ts';
import { publicFolder, publicMatcher } from '../module/conventions/public-folder.ts';
import type { BuildPlan, BuildTarget, PlannedExport } from '../project/plan.ts';
import { chunkNamer, isBare, sourceName } from './names.ts';
import { type PackageFile, packageEntry } from './packages/entry.ts';
import { conditionsOf, rootedImports } from './packages/known.ts';
import { type Located, locate, type ResolveFirst, type Subpath } from './packages/locate.ts';
import { offerOf, type SharedPackage } from './packages/offer.ts';
import { type ImportRequest, type ImportSource, sourceOf } from './packages/source.ts';
import { addParts } from './parts/offer.ts';
import { Origins, type Resolve } from './parts/origins.ts';
import { PartTaker } from './parts/taker.ts';
import { withMarks } from './scripts/marks.ts';
import { type PublicUrlsOptions, withPublicUrls } from './scripts/public-urls.ts';

type Module = Pick<Esmx, 'name' | 'root' | 'moduleConfig'>;

/** Root-relative, as the server writes it. Every script lies in the module's own folder. */
const FOLDER_OF_SCRIPT = `((url) => url.origin === location.origin ? url.pathname : url.href)(new URL(import.meta.url.replace(/[^/]*$/, '')))`;

const warned = new WeakMap<Module, Set<string>>();

/** One target of a module's build. It makes the decisions that do not depend on the bundler. */
export class BuildSide {
  readonly module: Module;
  readonly plan: BuildPlan;
  readonly buildTarget: BuildTarget;
  /** The side whose settings apply: `node` counts as the server. */
  readonly env: Env;
  /** What the options list for this side. */
  readonly exports: Readonly<Record<string, PlannedExport>>;
  /** The chunk of each of those. */
  readonly exportChunks: ReadonlyMap<string, string>;
  /** Those of its packages that bring subpaths. */
  readonly packages: SharedPackage[];
  /** Whether an import is resolved from the module's folder, wherever its importer lies. */
  readonly isFromRoot: (request: string, issuer: string) => boolean;
  /** Set in a production build for browsers. Any other takes each shared package whole. */
  readonly taker: PartTaker | undefined;
  readonly #match: PublicUrlsOptions['match'];
  #divided: ReadonlySet<string> = new Set();
  #located: Located = { subpaths: new Map(), aliases: new Map(), listed: [] };

  constructor(module: Module, plan: BuildPlan, buildTarget: BuildTarget) {
    this.module = module;
    this.plan = plan;
    this.buildTarget = buildTarget;
    this.env = buildTarget === 'client' ? 'client' : 'server';
    const offer = offerOf(
      buildTarget === 'node' ? {} : plan.exports[this.env],
      module.root,
      this.env,
    );
    this.exports = offer.exports;
    this.packages = offer.packages;
    const chunkFor = chunkNamer();
    this.exportChunks = new Map(Object.keys(offer.exports).map((name) => [name, chunkFor(name)]));
    this.isFromRoot = rootedImports(module.root);
    const isDivided = buildTarget === 'client' && plan.mode === 'production';
    this.taker = isDivided ? new PartTaker(this) : undefined;
    this.#match = publicMatcher(plan.conventions.publicFiles);
  }

  /** Code that gives the URL of the module's folder, ending in a slash. */
  get folderUrl(): string {
    if (this.env === 'client') return FOLDER_OF_SCRIPT;
    return JSON.stringify(`${this.plan.manifest.basePlaceholder ?? ''}/${this.module.name}/`);
  }

  /** Whether it is more than a provider's packages. Mapping those takes longer than all the rest. */
  get hasOwnCode(): boolean {
    const hasEntry = this.plan.entries[this.env] !== undefined;
    return hasEntry || Object.values(this.exports).some((item) => !('package' in item));
  }

  /** The `exports` conditions that apply besides the bundler's own. */
  get conditions(): string[] {
    return conditionsOf(this.module.root);
  }

  /** By specifier. Empty until they are located. */
  get subpaths(): ReadonlyMap<string, Subpath> {
    return this.#located.subpaths;
  }

  /** Specifiers that lead to the same file as a subpath or an export, to which. */
  get subpathAliases(): ReadonlyMap<string, string> {
    return this.#located.aliases;
  }

  /** Finds the file of each subpath, with the bundler's resolver at the module's folder. */
  locateSubpaths(resolve: ResolveFirst): void {
    this.#located = locate(this, resolve, chunkNamer(this.exportChunks.values()));
  }

  /** The exports and subpaths that have parts. Empty until those are located. */
  get divided(): ReadonlySet<string> {
    return this.#divided;
  }

  /** Whether `locateParts` may find any. */
  get mayHaveParts(): boolean {
    return this.taker !== undefined && this.packages.some(({ mayHaveParts }) => mayHaveParts);
  }

  /** Adds the parts of its packages' indexes to the subpaths, once those are located. */
  async locateParts(resolve: Resolve): Promise<void> {
    if (!this.mayHaveParts) return;
    await init();
    const taken = [...this.subpaths.values()].flatMap(({ chunk }) => chunk ?? []);
    const chunkFor = chunkNamer([...this.exportChunks.values(), ...taken]);
    this.#divided = await addParts(
      this.packages,
      this.#located,
      new Origins(this, resolve),
      chunkFor,
    );
  }

  /** The subpath that a request means, however it is spelt, or else the name of the export. */
  findSubpath(request: string): Subpath | string | undefined {
    const { subpaths, aliases } = this.#located;
    for (const spelling of partOf(request) ? [] : spellingsOf(request)) {
      const alias = aliases.get(spelling);
      const found = subpaths.get(alias ?? spelling) ?? alias;
      if (found) return found;
    }
    return undefined;
  }

  /** Where an import gets its code. Ask for neither workers nor stylesheets: they have no import map. */
  sourceOf(request: ImportRequest): Promise<ImportSource> {
    return sourceOf(request, this);
  }

  /** Whether server code leaves an import to Node, as `modules.external` asks. */
  isLeftToNode(request: string): boolean {
    const isListed = this.plan.external.includes(packageNameOf(request)) && !isBuiltin(request);
    return isListed && this.env === 'server' && !/\.(css|less|s[ac]ss|json)$/.test(request);
  }

  /** The code of an entry that exports all of a package's file, CommonJS or not. */
  packageEntry(file: PackageFile): Promise<string> {
    const { plan, env } = this;
    const isShared = (request: string): boolean => isBare(request) && plan.isShared(request, env);
    return packageEntry({ ...file, mode: plan.mode, isShared });
  }

  /**
   * One of the module's own scripts for the server, made to report its use. No line moves. `program`
   * is its ESTree, from a bundler that has a quicker parser than ours.
   */
  withMarks(source: string, file: string, program?: Node): string {
    return withMarks(source, this.module.name, sourceName(this.module.root, file), program);
  }

  /** One of its own scripts, with the URLs of `public/` led by the code `publicPath`. No line moves. */
  withPublicUrls(source: string, publicPath: string): string {
    const {
      isSite,
      conventions: { publicFiles },
    } = this.plan;
    if (publicFiles.length === 0) return source;
    const folder = publicFolder(this.module.root);
    return withPublicUrls(source, { folder, publicFiles, match: this.#match, isSite, publicPath });
  }

  /** Prints a problem that does not stop the build: once, however often its file is compiled. */
  warn(problem: Diagnostic): void {
    const before = warned.get(this.module) ?? new Set<string>();
    warned.set(this.module, before);
    const key = `${problem.file?.replace(/:\d+:\d+$/, '')} ${problem.cause}`;
    if (!before.has(key))
      console.warn(`\n${formatDiagnostic({ ...problem, module: this.module.name })}\n`);
    before.add(key);
  }
}

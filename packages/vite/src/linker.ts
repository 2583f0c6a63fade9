import path from 'node:path';
import {
  aliasesOf,
  type BuildSide,
  findPackage,
  type ImportSource,
  isBare,
  REQUIRED_VALUE,
  type VueBuild,
  vueBuild,
} from '@esmx/core/builder';
import { createIdResolver, type Environment } from 'vite';

/** What becomes of an import. */
export type Link =
  /** It stays in the output, for the import map or for Node. */
  | { external: string }
  /** A module that `Linker.load` makes. */
  | { generated: string }
  | { file: string; request: string }
  /** Vite is to resolve this in its place. */
  | { request: string; importer: string };

/** The start of the ids of generated modules, whose bare imports all stay as they are. */
export const GENERATED = '\0esmx:';

const SHIM = `${GENERATED}required:`;

export function vueOf(root: string): VueBuild | undefined {
  const vue = findPackage(root, 'vue');
  return vue && vueBuild(vue.folder, vue.version.startsWith('2.') ? 2 : 3);
}

/** Decides for one side which imports are bundled, and from where. */
export class Linker {
  readonly side: BuildSide;
  readonly vue: VueBuild | undefined;
  /** An importer that stands for the module's folder. */
  readonly rootImporter: string;
  readonly #aliasOf: ReturnType<typeof aliasesOf>;
  readonly #ownPackages: 'together' | 'apart';
  #resolvers: ((request: string, importer: string) => Promise<string | undefined>)[] = [];

  /** `apart` is for sources that are compiled without the packages that the module provides. */
  constructor(side: BuildSide, ownPackages: 'together' | 'apart' = 'together') {
    const { root } = side.module;
    this.side = side;
    this.#ownPackages = ownPackages;
    this.vue = vueOf(root);
    this.rootImporter = path.join(root, 'package.json');
    this.#aliasOf = aliasesOf(root, side.plan.aliases);
  }

  /** Call it before any import is resolved. */
  async start(environment: Environment): Promise<void> {
    // Auto-import plugins ask with `import` for subpaths that a package offers only to `require`.
    this.#resolvers = [false, true].map((isRequire) => {
      const resolve = createIdResolver(environment.getTopLevelConfig(), { isRequire });
      return (request, importer) => resolve(environment, request, importer).catch(() => undefined);
    });
    const requests = this.side.packages.flatMap(({ installed, candidates }) =>
      [...candidates.values()].flat().map((subpath) => `${installed.name}/${subpath}`),
    );
    const listed = Object.values(this.side.exports).flatMap((item) =>
      'specifier' in item ? item.specifier : [],
    );
    const found = new Map<string, (string | undefined)[]>();
    for (const request of this.side.packages.length > 0 ? new Set([...requests, ...listed]) : []) {
      const imported = await this.#fileBy(0, request, this.rootImporter);
      found.set(request, [
        imported,
        imported ?? (await this.#fileBy(1, request, this.rootImporter)),
      ]);
    }
    this.side.locateSubpaths((all) =>
      [0, 1].flatMap((way) => all.map((each) => found.get(each)?.[way])).find(Boolean),
    );
    await this.side.locateParts((request, from) => this.fileOf(request, from));
  }

  /** The file that a request leads to, whether or not it is shared. */
  async fileOf(request: string, importer = this.rootImporter): Promise<string | undefined> {
    return (await this.#fileBy(0, request, importer)) ?? this.#fileBy(1, request, importer);
  }

  async link(written: string, issuer: string, isRequire: boolean): Promise<Link | undefined> {
    if (!isBare(written)) return undefined;
    if (issuer.startsWith(GENERATED)) return { external: written };
    const { side } = this;
    const alias = this.#aliasOf(written, issuer);
    const request = alias ?? written;
    if (side.isLeftToNode(request)) return { external: request };
    const importer = alias || side.isFromRoot(request, issuer) ? this.rootImporter : issuer;
    const resolve = (wanted: string): Promise<string | undefined> => this.fileOf(wanted, importer);
    const source =
      this.#providedApart(request) ??
      (await side.sourceOf({ request, issuer: path.normalize(issuer), isRequire, resolve }));
    if (source && 'file' in source) return { file: source.file, request };
    if (source) {
      const { specifier, member = '' } = source;
      return isRequire || member
        ? { generated: `${SHIM}${member}:${specifier}:` }
        : { external: specifier };
    }
    return this.#bundled(request, importer === issuer ? undefined : importer);
  }

  /** The code of a shim for `require()` of a shared package, or for one member of it. */
  load(id: string): string | undefined {
    if (!id.startsWith(SHIM)) return undefined;
    const [member, specifier] = id.slice(SHIM.length).split(':');
    return `import * as all from ${JSON.stringify(specifier)};
const value = (${REQUIRED_VALUE})${member ? `[${JSON.stringify(member)}]` : ''};
export { value as default, value as 'module.exports' };`;
  }

  isVue(request: string): boolean {
    return this.#vueFile(request) !== undefined;
  }

  #providedApart(request: string): ImportSource {
    const own = this.#ownPackages === 'apart' ? this.side.findSubpath(request) : undefined;
    return own ? { specifier: typeof own === 'string' ? own : own.specifier } : undefined;
  }

  #bundled(request: string, importer: string | undefined): Link | undefined {
    const own = this.#ownPath(request);
    if (own) return { request: own, importer: this.rootImporter };
    const file = this.#vueFile(request);
    if (file) return { file, request };
    return importer ? { request, importer } : undefined;
  }

  /** A module may import itself by name. */
  #ownPath(request: string): string | undefined {
    const { module, exports } = this.side;
    if (!request.startsWith(`${module.name}/`)) return undefined;
    const name = request.slice(module.name.length + 1);
    const item = exports[name];
    if (item && 'file' in item) return item.file;
    return /^src(\/|$)/.test(name) ? path.join(module.root, name) : undefined;
  }

  #vueFile(request: string): string | undefined {
    return this.vue && Object.hasOwn(this.vue.files, request) ? this.vue.files[request] : undefined;
  }

  async #fileBy(way: number, request: string, importer: string): Promise<string | undefined> {
    const id = this.#vueFile(request) ?? (await this.#resolvers[way]?.(request, importer));
    return id && path.isAbsolute(id) ? path.normalize(id) : undefined;
  }
}

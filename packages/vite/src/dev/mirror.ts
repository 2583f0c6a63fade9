import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type BuildSide, isOwnSource, type OutputFile, sourceName } from '@esmx/core/builder';
import { init } from 'es-module-lexer';
import type { DevEnvironment, EnvironmentModuleNode, TransformResult } from 'vite';
import { writeFile } from '../build/files.ts';
import { fileOf } from '../job.ts';
import type { Assets } from './assets.ts';
import { readScript, type Script } from './script.ts';
import { endingOf, stemOf } from './urls.ts';

/** One of Vite's modules, as it was last compiled. */
export interface Mirrored extends Script {
  url: string;
  node: EnvironmentModuleNode;
  result: TransformResult;
  /** Its source, unless it is generated or holds optimized dependencies. */
  file: string | undefined;
  /** The script, then its stylesheet if it has one. */
  files: OutputFile[];
}

/** Each new dependency may make Vite optimize them all again, which outdates what was compiled. */
const MOST_ROUNDS = 20;

/** Keeps on the disk what Vite's dev server would serve for one side, by following every import. */
export class Mirror {
  /** By URL, all that the entries lead to. */
  modules = new Map<string, Mirrored>();
  readonly environment: DevEnvironment;
  readonly #side: BuildSide;
  readonly #assets: Assets;
  /** Why Vite's optimizer failed, which it only logs. */
  #optimizerError: unknown;
  readonly #known = new Map<string, Mirrored>();
  readonly #written = new WeakSet<Mirrored>();

  constructor(environment: DevEnvironment, side: BuildSide, assets: Assets) {
    this.environment = environment;
    this.#side = side;
    this.#assets = assets;
    environment.logger.error = (_, { error } = {}) => {
      this.#optimizerError = error ?? this.#optimizerError;
    };
  }

  get isStale(): boolean {
    return [...this.modules.values()].some(({ node, result }) => node.transformResult !== result);
  }

  /** Compiles what has changed. It writes nothing unless all of it compiles. */
  async update(entries: string[]): Promise<void> {
    await init();
    await this.#settle(entries);
    const folder = path.join(this.#side.plan.outDir, this.#side.env);
    for (const module of this.modules.values()) {
      if (this.#written.has(module)) continue;
      for (const { name, content } of module.files) writeFile(folder, name, content);
      this.#written.add(module);
    }
  }

  async #settle(entries: string[]): Promise<void> {
    for (let round = 1; ; round++) {
      const earlier = this.#optimizerError;
      const errors = await this.#follow(entries);
      const isOutdated = errors.some((error) =>
        /^ERR_(OUTDATED_OPTIMIZED|FILE_NOT_FOUND_IN_OPTIMIZED)/.test(error.code ?? ''),
      );
      // An earlier failure may be mended by now. It is the cause if nothing else comes of trying.
      const isCause = this.#optimizerError !== earlier || round === MOST_ROUNDS;
      if (isOutdated && isCause && this.#optimizerError) throw this.#optimizerError;
      if (round < MOST_ROUNDS && (isOutdated || (errors.length === 0 && this.isStale))) continue;
      if (errors.length > 0)
        throw Object.assign(new Error('The sources do not compile.'), { errors });
      return;
    }
  }

  async #follow(entries: string[]): Promise<NodeJS.ErrnoException[]> {
    const errors: NodeJS.ErrnoException[] = [];
    const seen = new Set<string>();
    const visit = async (url: string): Promise<void> => {
      if (seen.has(url)) return;
      seen.add(url);
      try {
        const { imports } = await this.#compile(url);
        await Promise.all(imports.map((each) => visit(each.url)));
      } catch (error) {
        this.#known.delete(url);
        errors.push(error as Error);
      }
    };
    await Promise.all(entries.map(visit));
    this.modules = new Map([...this.#known].filter(([url]) => seen.has(url)));
    return errors;
  }

  async #compile(url: string): Promise<Mirrored> {
    const known = this.#known.get(url);
    if (known && known.node.transformResult === known.result) return known;
    const { environment } = this;
    const result = await environment.transformRequest(url);
    const node = await environment.moduleGraph.getModuleByUrl(url);
    if (!result || !node) throw new Error(`Vite has nothing for ${url}.`);
    const file = environment.depsOptimizer?.isOptimizedDepFile(node.id ?? '')
      ? undefined
      : fileOf(node.id);
    const script = readScript(result.code, url, this.#side.env);
    const [missing] = script.unresolved;
    // A package may try an import and go on without it.
    if (missing && file && isOwnSource(sourceName(this.#side.module.root, file))) {
      throw Object.assign(new Error(`Could not resolve "${missing}"`), { id: file });
    }
    const code =
      this.#assets.inScript(script.code, this.#side) + (file ? this.#mapComment(result, file) : '');
    const texts = {
      [endingOf(this.#side.env)]: code,
      '.css': script.css && this.#assets.inStyles(script.css),
    };
    const files = Object.entries(texts).flatMap(([ending, text]) =>
      text === undefined
        ? []
        : { name: stemOf(url) + ending, content: Buffer.from(text), immutable: false },
    );
    const module = { ...script, url, node, result, file, files };
    this.#known.set(url, module);
    return module;
  }

  /** Stacks on the server show real paths, and a browser's tools show each module's sources apart. */
  #mapComment({ map }: TransformResult, file: string): string {
    if (!map?.mappings || !('sources' in map)) return '';
    const { env, module } = this.#side;
    const sources = map.sources.map((each) => {
      const source = path.resolve(path.dirname(file), each ?? '');
      return env === 'server'
        ? pathToFileURL(source).href
        : `esmx:///${path.posix.join(module.name, sourceName(module.root, source))}`;
    });
    const text = Buffer.from(JSON.stringify({ ...map, sources })).toString('base64');
    return `\n//# sourceMappingURL=data:application/json;base64,${text}`;
  }
}

import type { Env, ManifestChunk, ManifestExport, ManifestFile } from '@esmx/import';
import { parse } from 'es-module-lexer';
import { asIntegrity, sha256 } from '../../disk/digest.ts';
import { isBare } from '../names.ts';
import type { OutputFile } from './output.ts';

export interface Script {
  imports: string[];
  lazyImports: string[];
  exports: Pick<ManifestExport, 'names' | 'reexports'>;
}

function readScript(code: string): Script {
  const [imports, exports] = parse(code);
  const specifiers = (lazy: boolean): string[] =>
    imports.flatMap((item) =>
      item.specifier && (item.type === 'dynamic') === lazy ? item.specifier : [],
    );
  const stars = exports.flatMap((item) =>
    item.type === 'reexport-all' && isBare(item.from) ? item.from : [],
  );
  return {
    imports: specifiers(false),
    lazyImports: specifiers(true),
    exports: {
      // Bundlers pass their own things from file to file under such names.
      names: exports
        .flatMap((item) => ('name' in item ? item.name : []))
        .filter((name) => !/^__(rspack|webpack)_/.test(name)),
      reexports: stars.length > 0 ? [...new Set(stars)] : undefined,
    },
  };
}

/** What a builder wrote. Scripts are read as they are now, after tree shaking. */
export class Files {
  readonly listed: Record<string, ManifestFile> = {};
  readonly #contents = new Map<string, Buffer>();
  readonly #scripts = new Map<string, Script>();
  readonly #isClient: boolean;

  constructor(files: Iterable<OutputFile>, env: Env) {
    this.#isClient = env === 'client';
    this.add(files);
  }

  add(files: Iterable<OutputFile>): void {
    for (const { name, content, immutable } of files) {
      // A source map tells of the source, so the client's is not listed, and thus not public.
      if (this.#isClient && name.endsWith('.map')) continue;
      this.#contents.set(name, content);
      this.listed[name.replace(/\?.*$/, '')] = {
        size: content.length,
        integrity: asIntegrity(sha256(content)),
        immutable,
      };
    }
  }

  hasScriptWith(text: string): boolean {
    return [...this.#contents].some(([name, code]) => /\.m?js$/.test(name) && code.includes(text));
  }

  script(file = ''): Script {
    const script =
      this.#scripts.get(file) ?? readScript(this.#contents.get(file)?.toString() ?? '');
    this.#scripts.set(file, script);
    return script;
  }

  /** Its `imports` are all that its scripts name, relative paths and Node's modules included. */
  chunk(files: string[], assets: string[], parent?: string): ManifestChunk {
    const js = files.filter((file) => /\.m?js$/.test(file));
    return {
      js,
      css: files.filter((file) => file.endsWith('.css')),
      assets: this.#isClient ? assets.filter((file) => file in this.listed) : [],
      imports: [...new Set(js.flatMap((file) => this.script(file).imports))],
      parent,
    };
  }
}

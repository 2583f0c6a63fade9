import { createHash } from 'node:crypto';
import type { ManifestChunk, ManifestFile } from '@esmx/import';
import type { Compilation } from '@rspack/core';
import { parse } from 'es-module-lexer';
import type { Target } from '../target.ts';
import { isScript } from './modules.ts';

export interface Script {
  imports: string[];
  lazyImports: string[];
  names: string[];
}

function readScript(code: string): Script {
  const [imports, exports] = parse(code);
  const specifiers = (lazy: boolean): string[] =>
    imports.flatMap((item) =>
      item.specifier && (item.type === 'dynamic') === lazy ? item.specifier : [],
    );
  return {
    imports: specifiers(false),
    lazyImports: specifiers(true),
    names: exports
      .flatMap((item) => ('name' in item ? item.name : []))
      .filter((name) => !/^__(rspack|webpack)_/.test(name)),
  };
}

/** What a compilation wrote. Scripts are read as they are now, after tree shaking. */
export class Files {
  readonly listed: Record<string, ManifestFile> = {};
  readonly #contents = new Map<string, Buffer>();
  readonly #scripts = new Map<string, Script>();
  readonly #isClient: boolean;

  constructor(compilation: Compilation, { env }: Target) {
    this.#isClient = env === 'client';
    for (const { name, source, info } of compilation.getAssets()) {
      // A source map tells of the source, so the client's is not listed, and thus not public.
      if (info.hotModuleReplacement || (this.#isClient && name.endsWith('.map'))) continue;
      const content = source.buffer();
      this.#contents.set(name, content);
      this.listed[name.replace(/\?.*$/, '')] = {
        size: content.length,
        integrity: `sha256-${createHash('sha256').update(content).digest('base64')}`,
        immutable: info.immutable === true,
      };
    }
  }

  script(file = ''): Script {
    const script =
      this.#scripts.get(file) ?? readScript(this.#contents.get(file)?.toString() ?? '');
    this.#scripts.set(file, script);
    return script;
  }

  /** Its `imports` are all that its scripts name, relative paths and Node's modules included. */
  chunk(files: string[], assets: string[], parent?: string): ManifestChunk {
    const js = files.filter(isScript);
    return {
      js,
      css: files.filter((file) => file.endsWith('.css')),
      assets: this.#isClient ? assets.filter((file) => file in this.listed) : [],
      imports: [...new Set(js.flatMap((file) => this.script(file).imports))],
      parent,
    };
  }
}

import { type ChunkRef, type Composition, chunksNeededBy, encodePath } from '@esmx/import';
import { inlineMapEnd } from './import-map-tags.ts';
import { type PageTags, pageTags, type RenderFiles } from './tags.ts';
import { BASE, NONCE, Template } from './template.ts';

/** The files and tags of one combination of chunks. URLs begin with the `BASE` character. */
export interface Page {
  files: RenderFiles;
  tags: Record<keyof PageTags, Template>;
  inlineMapEnd: Template;
}

/** What the server build puts in `importMetaSet` in place of a module's `import.meta`. */
interface Marked {
  esmx?: string;
}

const MOST_CACHED = 2000;

function integrityByUrl({ modules }: Composition): [url: string, integrity: string][] {
  return [...modules].flatMap(([module, { client }]) =>
    Object.entries(client.files).map(([file, { integrity }]): [string, string] => [
      `/${module}/${encodePath(file)}`,
      integrity,
    ]),
  );
}

/** Turns what a render used into the client files that its page needs. */
export class Pages {
  readonly #composition: Composition;
  readonly #entry: ChunkRef | undefined;
  /** What a render can call for: one chunk of each list. This order is the same for all pages. */
  readonly #needs: ChunkRef[][] = [];
  /** By mark, the position of its need. */
  readonly #positions = new Map<string, number>();
  readonly #integrity: Map<string, string>;
  readonly #cache = new Map<string, Page>();

  constructor(composition: Composition, main: string, withIntegrity: boolean) {
    this.#composition = composition;
    this.#integrity = new Map(withIntegrity ? integrityByUrl(composition) : []);
    const entry = composition.modules.get(main)?.client.entry;
    this.#entry = entry === undefined ? undefined : { module: main, chunk: entry };

    const known = new Map<string, number>();
    const add = (mark: string, need: ChunkRef[]): void => {
      const key = JSON.stringify(need);
      if (!known.has(key)) known.set(key, this.#needs.push(need) - 1);
      this.#positions.set(mark, known.get(key) as number);
    };
    // The hub first: a remote's styles come after the shell's, as they do on a later navigation.
    for (const [module, { client }] of [...composition.modules].reverse()) {
      for (const [mark, chunks] of Object.entries(client.marks ?? {})) {
        add(
          `${module} ${mark}`,
          chunks.map((chunk) => ({ module, chunk })),
        );
      }
    }
    for (const [name, { client }] of composition.modules) {
      for (const [specifier, { module, chunk }] of composition.resolutions.client.get(name) ?? []) {
        if (client.imports[specifier]?.lazy) add(`${name} >${specifier}`, [{ module, chunk }]);
      }
    }
  }

  /** The hash of a file, by its URL from the base. */
  integrityOf(url: string): string | undefined {
    return this.#integrity.get(url);
  }

  pageFor(used: Iterable<ImportMeta>): Page {
    const positions: number[] = [];
    for (const meta of used) {
      const position = this.#positions.get((meta as Marked).esmx ?? '');
      if (position !== undefined && !positions.includes(position)) positions.push(position);
    }
    const key = positions.sort((a, b) => a - b).join();
    let page = this.#cache.get(key);
    if (!page) {
      if (this.#cache.size >= MOST_CACHED) this.#cache.clear();
      page = this.#makePage(positions.map((position) => this.#needs[position] as ChunkRef[]));
      this.#cache.set(key, page);
    }
    return page;
  }

  /** Needs with no choice are met first, since they may meet the others too. */
  #choose(needs: ChunkRef[][]): ChunkRef[] {
    const chosen = [this.#entry ?? [], ...needs.filter((need) => need.length === 1)].flat();
    for (const need of needs.filter(({ length }) => length > 1)) {
      const had = [...chunksNeededBy(this.#composition, 'client', chosen).values()];
      const isHad = (ref: ChunkRef): boolean =>
        had.some(({ module, chunk }) => module === ref.module && chunk === ref.chunk);
      if (!need.some(isHad)) chosen.push(need[0] as ChunkRef);
    }
    return chosen;
  }

  #makePage(needs: ChunkRef[][]): Page {
    const roots = this.#choose(needs);
    const [scripts, css, resources] = [new Set<string>(), new Set<string>(), new Set<string>()];
    let entry: string | undefined;
    for (const [chunk, ref] of chunksNeededBy(this.#composition, 'client', roots)) {
      const urlOf = (file: string): string => `${BASE}/${ref.module}/${encodePath(file)}`;
      if (ref.module === this.#entry?.module && ref.chunk === this.#entry.chunk) {
        entry = urlOf(chunk.js[0] as string);
      }
      for (const file of chunk.js) scripts.add(urlOf(file));
      for (const file of chunk.css) css.add(urlOf(file));
      for (const file of chunk.assets) resources.add(urlOf(file));
    }
    const files = {
      js: entry ? [entry] : [],
      css: [...css],
      // With no client entry, nothing would ever import them.
      modulepreload: entry ? [...scripts].filter((url) => url !== entry) : [],
      resources: [...resources],
    };
    const hashOf = (url: string): string | undefined => this.integrityOf(url.slice(BASE.length));
    const tags = pageTags(files, NONCE, hashOf);
    const templates = Object.entries(tags).map(([kind, text]) => [kind, new Template(text)]);
    // The map repeats the tags' hashes: a page may omit its preloads, or an import outrun them.
    const hashes = [...scripts].map((url) => [url, hashOf(url)]).filter(([, hash]) => hash);
    return {
      files,
      tags: Object.fromEntries(templates) as Page['tags'],
      inlineMapEnd: inlineMapEnd(Object.fromEntries(hashes)),
    };
  }
}

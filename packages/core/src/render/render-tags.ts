import type { Page } from '../site/pages.ts';
import type { Site } from '../site/site.ts';
import { escapeHtml, type PageTags, pageTags, type RenderFiles } from '../site/tags.ts';
import { BASE, type Template } from '../site/template.ts';

const KINDS = ['js', 'css', 'modulepreload', 'resources'] as const;

/** The files and tags of one render, kept up with what it has used so far. */
export class RenderTags {
  readonly #site: Site;
  readonly #used: Set<ImportMeta>;
  readonly #base: string;
  #page: Page | undefined;
  #counted = -1;
  /** Set once the caller has seen the lists, as it may then have edited them. */
  #files: RenderFiles | undefined;
  /** The URLs that were put in `#files` once, so that one taken out stays out. */
  #listed: Set<string> | undefined;

  constructor(site: Site, used: Set<ImportMeta>, base: string) {
    this.#site = site;
    this.#used = used;
    this.#base = base;
  }

  get files(): RenderFiles {
    this.#files ??= { js: [], css: [], modulepreload: [], resources: [] };
    this.#listed ??= new Set();
    const { files } = this.update();
    for (const kind of KINDS) {
      for (const url of files[kind]) {
        if (this.#listed.has(url)) continue;
        this.#listed.add(url);
        this.#files[kind].push(this.#base + url.slice(BASE.length));
      }
    }
    return this.#files;
  }

  set files(files: RenderFiles) {
    // Reading first marks what is known as listed, so that the new lists replace it.
    Object.assign(this.files, files);
  }

  update(): Page {
    if (!this.#page || this.#counted !== this.#used.size) {
      this.#counted = this.#used.size;
      this.#page = this.#site.pages.pageFor(this.#used);
    }
    return this.#page;
  }

  tags(kind: keyof PageTags, nonce: string): string {
    if (!this.#files) return this.update().tags[kind].fill(this.#base, nonce);
    return this.tagsOf(this.files, nonce)[kind];
  }

  tagsOf(files: RenderFiles, nonce: string): PageTags {
    return pageTags(files, nonce, (url) =>
      url.startsWith(this.#base)
        ? this.#site.pages.integrityOf(url.slice(this.#base.length))
        : undefined,
    );
  }

  /** The page's stylesheets, with their text if that is within `inlineLimit`. */
  css(inlineLimit: number, nonce: string): string {
    const sheets = this.#inlineSheets(inlineLimit);
    if (!sheets) return this.tags('css', nonce);
    return sheets.reduce((html, sheet) => html + sheet.fill(this.#base, nonce), '');
  }

  preload(inlineLimit: number, nonce: string): string {
    const styles = this.#inlineSheets(inlineLimit) ? '' : this.tags('cssPreload', nonce);
    return styles + this.tags('entryPreload', nonce);
  }

  #inlineSheets(limit: number): Template[] | undefined {
    if (limit === 0) return undefined;
    const [{ css }, base] = this.#files ? [this.files, this.#base] : [this.update().files, BASE];
    if (!css.every((url) => url.startsWith(base))) return undefined;
    const urls = css.map((url) => url.slice(base.length));
    return this.#site.inlineSheets?.tagsOf(urls, limit);
  }

  inlineImportMap(nonce: string): string {
    const start = this.#site.importMap.inlineStart.fill(this.#base, nonce);
    return start + this.update().inlineMapEnd.fill(this.#base, '');
  }

  /** The attributes that load the import map's script, from `src` or `href` on. */
  importMapScript(nonce: string): string {
    const { scriptPath, script } = this.#site.importMap;
    const url = escapeHtml(this.#base + scriptPath);
    return `"${url}" crossorigin integrity="${script.integrity}"${nonce}`;
  }
}

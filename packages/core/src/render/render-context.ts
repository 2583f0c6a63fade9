import { EsmxError } from '@esmx/import';
import type { SerializeJSOptions } from 'serialize-javascript';
import type { Esmx } from '../esmx.ts';
import { diagnose } from '../report/diagnostics.ts';
import { escapeHtml, type RenderFiles } from '../site/tags.ts';
import { track } from '../site/tracking.ts';
import { withBadge } from './badge.ts';
import { normalizeBase } from './base.ts';
import { finishDocument } from './document.ts';
import { RenderTags } from './render-tags.ts';
import { type Scene, SERVING } from './scene.ts';
import { assertSerializable, serialize } from './serialize.ts';

/** An export of `src/entry.server.ts`. */
export type ServerRenderHandle = (rc: RenderContext) => Promise<void> | void;

/** `inline` puts the import map in the page; `js` loads it as a script that browsers cache. */
export type ImportmapMode = 'inline' | 'js';

// biome-ignore lint/suspicious/noExplicitAny: entries read their own params without casts.
type Params = Record<string, any>;

export interface RenderContextOptions {
  /** Where the modules' files are: a path such as `/cn`, or a CDN's URL. Default: `''`. */
  base?: string;
  /** The export of the server entry that renders. Default: `'default'`. */
  entryName?: string;
  params?: Params;
  importmapMode?: ImportmapMode;
  /** A page whose stylesheets have at most so many bytes in all carries their text. Default: 0. */
  cssInlineLimit?: number;
  /** A Content-Security-Policy nonce for every tag. */
  nonce?: string;
  /** Aborts when nobody waits for the page any more. */
  signal?: AbortSignal;
  /** Whether `html` must be the whole page. Default: true. With false, read `rc.chunks()`. */
  complete?: boolean;
}

/** One server render: what the entry is asked for, and what it answers. */
export class RenderContext {
  readonly esmx: Esmx;
  readonly base: string;
  readonly entryName: string;
  readonly params: Params;
  importmapMode: ImportmapMode;
  cssInlineLimit: number;
  /** The modules that this render used. It fills by itself. */
  readonly importMetaSet: Set<ImportMeta> = new Set();
  nonce: string | undefined;
  redirect: string | null = null;
  status: number | null = null;
  /** Pieces of HTML that follow `html` in the same response. Set it before `html`. */
  stream: AsyncIterable<string> | undefined;

  readonly #options: RenderContextOptions;
  readonly #scene: Scene;
  readonly #base: string;
  readonly #tags: RenderTags;
  #html = '';
  #headers: Headers | undefined;
  #signal: AbortSignal | undefined;

  constructor(esmx: Esmx, options?: RenderContextOptions);
  /** @internal */
  constructor(esmx: Esmx, options: RenderContextOptions | undefined, scene: Scene);
  constructor(esmx: Esmx, options: RenderContextOptions = {}, scene?: Scene) {
    const { base = '', entryName = 'default', params = {}, importmapMode = 'inline' } = options;
    if (typeof base !== 'string') throw badOption('base', 'a path or a URL, as a string');
    if (importmapMode !== 'inline' && importmapMode !== 'js') {
      throw badOption('importmapMode', "'inline' or 'js'");
    }
    this.esmx = esmx;
    this.base = base;
    this.entryName = entryName;
    this.params = params;
    this.importmapMode = importmapMode;
    this.cssInlineLimit = options.cssInlineLimit ?? 0;
    this.nonce = options.nonce;
    this.#options = options;
    this.#scene = scene ?? esmx[SERVING].scene();
    this.#base = normalizeBase(base);
    this.#tags = new RenderTags(this.#scene.site, this.importMetaSet, this.#base);
  }

  /** The page. Setting it replaces the base placeholder. */
  get html(): string {
    return this.#html;
  }

  set html(html: string) {
    const page = this.#withBase(finishDocument(this.importMetaSet, html));
    const { badge } = this.#scene;
    this.#html = badge ? withBadge(page, badge, this.#nonce) : page;
  }

  /** What the page needs so far. Edits show in the tags. */
  get files(): RenderFiles {
    return this.#tags.files;
  }

  set files(files: RenderFiles) {
    this.#tags.files = files;
  }

  /** Response headers, which `esmx.handler` sends. */
  get headers(): Headers {
    if (!this.#headers) {
      this.#headers = new Headers();
      withHeaders.add(this);
    }
    return this.#headers;
  }

  get signal(): AbortSignal {
    this.#signal ??= this.#options.signal ?? new AbortController().signal;
    return this.#signal;
  }

  /** Whether the caller needs the whole page in `html`, as a crawler does. */
  get complete(): boolean {
    return this.#options.complete ?? true;
  }

  /** A JavaScript expression for `input` that is safe inside a script element. */
  serialize(input: unknown, options?: SerializeJSOptions): string {
    return serialize(input, options, this.#scene.placeholders);
  }

  /** A script tag that sets `window[varName]` to `data`. */
  state(varName: string, data: Params): string {
    assertSerializable(data, varName);
    const assignment = `window[${this.serialize(varName)}]=${this.serialize(data)}`;
    return `<script${this.#nonce}>${assignment}</script>`;
  }

  /** Brings `files` up to date. The tag methods do so by themselves. */
  async commit(): Promise<void> {
    this.#tags.update();
  }

  /** Tags for the head that start the first downloads early. */
  preload(): string {
    // Libraries that add styles in the browser look here for the nonce.
    const nonceTag = this.nonce ? `<meta property="csp-nonce"${this.#nonce}>` : '';
    const tags = nonceTag + this.#tags.preload(this.#inlineLimit, this.#nonce);
    if (this.importmapMode === 'inline') return tags;
    return `${tags}<link rel="preload" as="script" href=${this.#tags.importMapScript(this.#nonce)}>`;
  }

  css(): string {
    return this.#tags.css(this.#inlineLimit, this.#nonce);
  }

  /** The import map. It must come before `moduleEntry()` and `modulePreload()`. */
  importmap(): string {
    const { importMap, releasesTag } = this.#scene.site;
    const data = importMap.mounts + releasesTag.fill(this.#base, '');
    return this.importmapMode === 'inline'
      ? data + this.#tags.inlineImportMap(this.#nonce)
      : `${data}<script src=${this.#tags.importMapScript(this.#nonce)}></script>`;
  }

  moduleEntry(): string {
    const before = this.#scene.source.pageTags?.(this.#nonce, this.importMetaSet) ?? '';
    return before + this.#tags.tags(this.stream ? 'asyncEntry' : 'entry', this.#nonce);
  }

  modulePreload(): string {
    return this.#tags.tags('modulePreload', this.#nonce);
  }

  /** The response body: `html`, with each piece of `stream` and its styles before `</body>`. */
  async *chunks(): AsyncGenerator<string> {
    const html = this.#html;
    const pieces = this.stream?.[Symbol.asyncIterator]();
    if (!pieces) return yield html;
    const at = html.lastIndexOf('</body>');
    // Late work may have used more since the tags were written, so look at the page itself.
    const sent = new Set<string>();
    const isNew = (url: string): boolean =>
      !sent.has(url) && Boolean(sent.add(url)) && !html.includes(`href="${url}"`);
    try {
      yield at < 0 ? html : html.slice(0, at);
      for (;;) {
        // Compression middleware holds back what it has been given until this is called.
        this.params?.res?.flush?.();
        const piece = await track(this.importMetaSet, () => pieces.next());
        if (piece.done) break;
        const { css, modulepreload } = this.files;
        const fresh = { css: css.filter(isNew), modulepreload: modulepreload.filter(isNew) };
        const tags = this.#tags.tagsOf({ js: [], resources: [], ...fresh }, this.#nonce);
        yield tags.css + tags.modulePreload + this.#withBase(piece.value);
      }
      if (at >= 0) yield html.slice(at);
    } finally {
      await pieces.return?.();
    }
  }

  get #inlineLimit(): number {
    const limit = this.cssInlineLimit;
    if (typeof limit === 'number' && limit >= 0) return limit;
    throw badOption('cssInlineLimit', 'a number of bytes, such as 16000');
  }

  get #nonce(): string {
    return this.nonce ? ` nonce="${escapeHtml(this.nonce)}"` : '';
  }

  #withBase(html: string): string {
    // A normalized base holds no `$`, so it stands for itself.
    const { placeholders } = this.#scene;
    return placeholders.reduce((text, each) => text.replaceAll(each, this.#base), html);
  }
}

const withHeaders = new WeakSet<RenderContext>();

/** The headers of a render, without the cost of making them for one that set none. */
export function headersOf(rc: RenderContext): Headers | undefined {
  return withHeaders.has(rc) ? rc.headers : undefined;
}

function badOption(option: string, accepted: string): EsmxError {
  return new EsmxError(diagnose.badRenderOption(option, accepted));
}

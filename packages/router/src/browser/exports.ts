// Finds the module that a route or a widget came from. It asks nothing of the builder, so that it
// holds for the artifacts of every release.
import { importUrl } from '#import-url';

/** A file that the import map lists under a module's own name, such as `orders/routes`. */
export interface ModuleExport {
  readonly url: string;
  /** The URL that all files of its module begin with. */
  readonly folder: string;
}

interface ImportMap {
  imports?: Record<string, string>;
  scopes?: Record<string, Record<string, string>>;
}

export const stylesheets = (): HTMLLinkElement[] => [
  ...document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]'),
];

function listedExports(): ModuleExport[] {
  const map: ImportMap = JSON.parse(
    document.querySelector('[type=importmap]')?.textContent ?? '{}',
  );
  const tables = [map.imports ?? {}, ...Object.values(map.scopes ?? {})];
  return tables.flatMap(Object.entries).flatMap(([specifier, path]) => {
    const url = new URL(path, document.baseURI).href;
    const name = `/${/^(@[^/]+\/)?[^/]+(?=\/)/.exec(specifier)?.[0]}/`;
    // An export's own path may hold the module's name once more.
    const depth = specifier.split(name).length;
    const pieces = url.split(name);
    const folder = pieces.slice(0, -depth).join(name) + name;
    return pieces.length > depth ? { url, folder } : [];
  });
}

/** The exports of the page's modules, by the values that they hold. */
export class Exports {
  readonly all = listedExports();
  readonly #byValue = new WeakMap<object, ModuleExport>();
  readonly #opened = new Map<ModuleExport, Promise<void>>();
  readonly #fetched = new Set<string>();
  readonly #observer = new PerformanceObserver((list) => this.#note(list.getEntries()));

  constructor(signal: AbortSignal) {
    this.#observer.observe({ type: 'resource' });
    signal.addEventListener('abort', () => this.#observer.disconnect());
    this.#note(performance.getEntriesByType('resource'));
    for (const link of document.querySelectorAll<HTMLLinkElement>('link[rel=modulepreload]')) {
      this.#fetched.add(link.href);
    }
  }

  get opened(): ModuleExport[] {
    return [...this.#opened.keys()];
  }

  of(value: unknown): ModuleExport | undefined {
    return this.#byValue.get(value as object);
  }

  folderOf({ href }: HTMLLinkElement): string | undefined {
    return this.all.find(({ folder }) => href.startsWith(folder))?.folder;
  }

  /**
   * Looks into the exports of modules with stylesheets, and says whether any was new. Only those
   * that have run: it runs no other.
   */
  async open(): Promise<boolean> {
    const before = this.#opened.size;
    this.#note(this.#observer.takeRecords());
    for (const folder of new Set(stylesheets().map((link) => this.folderOf(link)))) {
      const own = this.all.filter((each) => each.folder === folder);
      // The browser stops listing after 250 files, but a module's stylesheet came with some export.
      const isOnly = own.every(({ url }) => url === own[0]?.url);
      for (const each of own.filter(({ url }) => isOnly || this.#fetched.has(url))) {
        if (!this.#opened.has(each)) this.#opened.set(each, this.#read(each));
      }
    }
    const opened = await Promise.all(this.#opened.values());
    return opened.length > before;
  }

  #note(entries: PerformanceEntryList): void {
    for (const { name } of entries)
      if (this.all.some(({ url }) => url === name)) this.#fetched.add(name);
  }

  async #read(item: ModuleExport): Promise<void> {
    // One that fails to load shows nothing, and its route or widget says so.
    const all = await importUrl(item.url).catch(() => ({}));
    for (const value of Object.values(all)) {
      if (Object(value) === value) this.#byValue.set(value as object, item);
    }
  }
}

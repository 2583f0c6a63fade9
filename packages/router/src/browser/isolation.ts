// Loaded once a route has `isolateStyles`. It imports no code that the rest uses, so that it stays
// one small chunk.
import type { Cast } from '../apps/cast.ts';
import type { Entry } from '../matcher/entry.ts';
import type { Matcher } from '../matcher/matcher.ts';
import type { Progress } from '../navigation/progress.ts';
import type { RouteConfig } from '../types/config.ts';
import { Exports, type ModuleExport, stylesheets } from './exports.ts';

export interface StyledParts {
  readonly matcher: Matcher;
  readonly progress: Progress;
  readonly cast: Cast;
}

/** Unlike a `disabled` one, such a sheet still loads, which the import of its code waits for. */
const NEVER = 'not all';

/** A file's path without its hash and extension: the same for an export and its stylesheet. */
const stemOf = (url: string): string => url.replace(/\.[^/]*$/, '');

type Sheet = HTMLLinkElement | HTMLStyleElement;

/** A stylesheet that came in the page stands right before its link, which is disabled. */
function sheetOf(link: HTMLLinkElement): Sheet {
  const before = link.previousElementSibling;
  return link.disabled && before instanceof HTMLStyleElement ? before : link;
}

const isFlagged = ({ chain }: Entry): boolean => chain.some(({ record }) => record.isolateStyles);

/** Keeps the stylesheets of isolated modules from applying while nothing of theirs shows. */
class Isolation {
  readonly #parts: StyledParts;
  readonly #exports: Exports;
  /** The exports that have served as routes or widgets. Of any other, nobody can tell if it shows. */
  readonly #followed = new Set<ModuleExport>();
  readonly #watched = new WeakSet<RouteConfig>();
  readonly #media = new WeakMap<Sheet, string>();
  /** For each isolated route that is being imported, the sheets that were there before. */
  readonly #importing = new Set<HTMLLinkElement[]>();

  constructor(parts: StyledParts, signal: AbortSignal) {
    this.#parts = parts;
    this.#exports = new Exports(signal);
  }

  /** At once, so that a page is never painted with the wrong sheets, and again when more is known. */
  readonly update = async (): Promise<void> => {
    this.#apply();
    if (await this.#exports.open()) this.#apply();
  };

  #apply(): void {
    const entries = this.#parts.matcher.entries();
    const flagged = entries.filter(isFlagged);
    for (const { record } of flagged) this.#watchImport(record);
    const isolated = flagged.map((entry) => this.#sourceOf(entry)?.folder);
    const showing = this.#showing(entries).map((each) => each?.folder);
    const unfollowed = this.#exports.opened.filter((each) => !this.#followed.has(each));
    for (const link of stylesheets()) {
      const folder = this.#exports.folderOf(link);
      const isNew = [...this.#importing].some((before) => !before.includes(link));
      const isInUse = unfollowed.some(({ url }) => stemOf(url) === stemOf(link.href));
      const isOut = isNew || (isolated.includes(folder) && !isInUse);
      this.#switch(link, !folder || showing.includes(folder) || !isOut);
    }
  }

  #showing(entries: Entry[]): (ModuleExport | undefined)[] {
    const { progress, cast } = this.#parts;
    // A layer's page is known by the apps in it.
    const inLayers = [...cast.apps.keys()].filter(({ router }) => router.isLayer);
    const routes = [progress.route, ...inLayers.map(({ state }) => state.route)];
    const shown = entries.filter(({ record }) =>
      routes.some((route) => route?.matched.includes(record)),
    );
    return [
      ...shown.map((entry) => this.#sourceOf(entry)),
      ...[...cast.apps.values()].map((app) => this.#follow([app])),
    ];
  }

  /** The export that has filled in a route, or else the nearest one above it. */
  #sourceOf({ chain }: Entry): ModuleExport | undefined {
    const values = chain.flatMap(({ record, treeModule = {} }) => [
      treeModule,
      ...Object.values(treeModule),
      record.app,
      record.children,
      record.component,
    ]);
    return this.#follow(values);
  }

  /** The export of the last value that has one. */
  #follow(values: unknown[]): ModuleExport | undefined {
    const found = values.flatMap((value) => this.#exports.of(value) ?? []);
    for (const each of found) this.#followed.add(each);
    return found.at(-1);
  }

  /** A link's hover imports the route, whose sheets must not touch the page that is still on view. */
  #watchImport(record: RouteConfig): void {
    const { lazy } = record;
    if (!lazy || this.#watched.has(record)) return;
    this.#watched.add(record);
    record.lazy = async () => {
      const before = stylesheets();
      this.#importing.add(before);
      try {
        const loaded = await lazy();
        await this.#exports.open();
        return loaded;
      } finally {
        // By then the router has filled the route in.
        setTimeout(() => this.#importing.delete(before) && this.#apply());
      }
    };
  }

  #switch(link: HTMLLinkElement, applies: boolean): void {
    const sheet = sheetOf(link);
    if (applies === (sheet.media !== NEVER)) return;
    if (!applies) this.#media.set(sheet, sheet.media);
    sheet.media = applies ? (this.#media.get(sheet) ?? '') : NEVER;
  }
}

export function isolate(parts: StyledParts, signal: AbortSignal): Promise<void> {
  const { update } = new Isolation(parts, signal);
  const observer = new MutationObserver(update);
  observer.observe(document.head, { childList: true });
  signal.addEventListener('abort', () => observer.disconnect());
  parts.progress.listeners.add(update);
  parts.cast.onChange = update;
  return update();
}

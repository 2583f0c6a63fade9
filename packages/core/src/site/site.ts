import path from 'node:path';
import { type Composition, type Env, EsmxError, link, type Target } from '@esmx/import';
import { createLoader, type Loader, type LoaderOptions } from '@esmx/import/loader';
import { diagnose } from '../report/diagnostics.ts';
import type { Artifact } from './artifact.ts';
import { noteExport } from './clues.ts';
import { ImportMapTags } from './import-map-tags.ts';
import { InlineSheets } from './inline-sheets.ts';
import { Origins } from './origins.ts';
import { Pages } from './pages.ts';
import { PublicFiles } from './public-files.ts';
import { releasesTag } from './releases-tag.ts';
import type { Template } from './template.ts';
import { trackLoading } from './tracking.ts';

export interface SiteOptions extends Pick<LoaderOptions, 'barred' | 'attempts'> {
  /** The module whose entries render pages. Default: the hub. */
  main?: string;
  /** Off in dev, where files change under an open page. */
  integrity?: boolean;
  stage?: string;
  releases?: Record<string, string>;
}

type ServerEntry = Record<string, unknown>;

/** Modules get the running copy of core, so a server holds one and none is ever bundled. */
const HOST = { '@esmx/core': new URL('../index.js', import.meta.url).href };

/**
 * A composition together with its files on this disk: all that a request needs, worked out ahead.
 * A request keeps the site that it began with; a change makes a new site.
 */
export class Site {
  readonly composition: Composition;
  readonly main: string;
  /** The name of the stage that it is, unless it is the current site. */
  readonly stage: string | undefined;
  /** By module, the release that it comes from, for those that come from a store. */
  readonly releases: Readonly<Record<string, string>>;
  readonly origins: Origins;
  /** What `originOf` reads in a browser. */
  readonly releasesTag: Template;
  readonly files: PublicFiles;
  readonly importMap: ImportMapTags;
  readonly pages: Pages;
  /** Not where files change under an open page, which then has to have links. */
  readonly inlineSheets: InlineSheets | undefined;
  /** The base placeholders that the modules were built with. */
  readonly placeholders: readonly string[];
  /** The server entry's exports, once loaded. */
  entry: ServerEntry | undefined;
  readonly #artifacts: Map<string, Artifact>;
  readonly #loading: Pick<LoaderOptions, 'barred' | 'attempts'>;
  #loader: Loader | undefined;

  /** Links the artifacts, the first being the hub, or throws an `EsmxError`. */
  constructor(artifacts: readonly Artifact[], options: SiteOptions = {}) {
    const { main, integrity = true, stage, releases = {}, ...loading } = options;
    this.stage = stage;
    this.releases = releases;
    this.#loading = loading;
    const hub = artifacts[0]?.server.name ?? '';
    const result = link(hub, artifacts);
    if (!result.ok) throw new EsmxError(result.diagnostics);
    this.composition = result.composition;
    this.main = main ?? hub;
    this.#artifacts = new Map(artifacts.map((artifact) => [artifact.server.name, artifact]));
    this.origins = new Origins(artifacts, releases, stage);
    this.releasesTag = releasesTag(artifacts, this.origins);
    this.importMap = new ImportMapTags(this.composition, integrity);
    this.files = new PublicFiles(artifacts, hub, this.importMap.script);
    this.pages = new Pages(this.composition, this.main, integrity);
    this.inlineSheets = integrity ? new InlineSheets(this.files) : undefined;
    this.placeholders = [
      ...new Set(artifacts.flatMap(({ server }) => server.basePlaceholder ?? [])),
    ];
  }

  get hasEntry(): boolean {
    return this.composition.modules.get(this.main)?.server.entry !== undefined;
  }

  folderOf(module: string, env: Env): string {
    return path.join(this.#artifacts.get(module)?.folder ?? '', env);
  }

  async loadEntry(): Promise<ServerEntry> {
    const manifest = this.composition.modules.get(this.main)?.server;
    const file = manifest?.entry && manifest.chunks[manifest.entry]?.js[0];
    if (!file) throw new EsmxError(diagnose.noEntry(this.main, 'default', undefined));
    const entry = await this.import(this.main, file);
    await this.#noteImportsOf(manifest.chunks[manifest.entry as string]?.imports ?? []);
    this.entry = entry;
    return entry;
  }

  /** Imports an export, whose routes and apps are from then on known as its module's. */
  async loadExport({ module, file }: Target): Promise<void> {
    noteExport(module, await this.import(module, file));
  }

  /** Imports one of a module's server files. */
  import(module: string, file: string): Promise<Record<string, unknown>> {
    // Vue 2 looks once, and its renderer sets this too late if a library has loaded first.
    process.env.VUE_ENV ??= 'server';
    this.#loader ??= createLoader(this.composition, {
      folderOf: (name) => this.folderOf(name, 'server'),
      homesOf: (name) => this.#homesOf(name),
      host: HOST,
      ...this.#loading,
    });
    const loader = this.#loader;
    return trackLoading(this.origins, () => loader.import(module, file));
  }

  /** These have run with the entry. A local build's are not loaded ahead, as a release's are. */
  async #noteImportsOf(specifiers: string[]): Promise<void> {
    const { modules, resolutions } = this.composition;
    for (const specifier of specifiers) {
      const target = resolutions.server.get(this.main)?.get(specifier);
      const item = target && modules.get(target.module)?.server.exports[target.export];
      if (item && !item.package) await this.loadExport(target);
    }
  }

  /** A module's external packages are its own if it has them, and else the hub's. */
  #homesOf(module: string): string[] {
    const { hub } = this.composition;
    if (module === hub) return [];
    const from = this.#artifacts.get(module)?.isStored ? [hub] : [module, hub];
    return from.map((name) => this.folderOf(name, 'server'));
  }
}

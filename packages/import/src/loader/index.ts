import { createHash } from 'node:crypto';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Composition, Target } from '../linker/composition.ts';
import { MOUNTS } from '../linker/mounts.ts';
import { addInstances } from './hooks.ts';
import { INSTANCE_QUERY, type InstanceTables } from './instances.ts';
import { mountsUrl } from './mounts.ts';

export interface LoaderOptions {
  /** The folder that holds a module's server files. */
  folderOf(module: string): string;
  /** The folders from which a module's external packages are looked for. Default: its own. */
  homesOf?(module: string): string[];
  /** Specifiers that the running process supplies to every module, with their URLs. */
  host?: Record<string, string>;
  /** Exports that must not run, as `module/export`. Importing one throws the text given here. */
  barred?: Record<string, string>;
  /** Node remembers a failed import for good, so a module gets new URLs for each number here. */
  attempts?: ReadonlyMap<string, number>;
}

export interface Loader {
  /** Imports one of a module's server files. */
  import(module: string, file: string): Promise<Record<string, unknown>>;
}

/**
 * Loads a composition's server code as native modules. A module is evaluated again only if it, or
 * something that it imports, differs from an earlier composition's; Node never frees the old one.
 */
export function createLoader(composition: Composition, options: LoaderOptions): Loader {
  const ids = instanceIds(composition, options);
  const urlOf = (module: string, file: string): string =>
    pathToFileURL(path.join(options.folderOf(module), file)).href +
    INSTANCE_QUERY +
    ids.get(module);

  const tables: InstanceTables = new Map();
  for (const [name, targets] of composition.resolutions.server) {
    const table = new Map(Object.entries(options.host ?? {}));
    for (const [specifier, target] of targets) {
      table.set(specifier, barOf(target, options) ?? urlOf(target.module, target.file));
    }
    const mounts = mountsFor(composition, name);
    if (mounts) table.set(MOUNTS, mounts + INSTANCE_QUERY + ids.get(name));
    const homes = (options.homesOf?.(name) ?? []).map((home) => `${pathToFileURL(home)}/`);
    if (homes.length > 0) {
      const query = new URLSearchParams(homes.map((home) => ['home', home]));
      const standIn = new URL(`node-module.js?${query}`, import.meta.url).href;
      table.set('node:module', standIn);
      if (!table.has('module')) table.set('module', standIn);
    }
    tables.set(ids.get(name) as string, { imports: table, homes });
  }
  addInstances(tables);
  return { import: (module, file) => import(urlOf(module, file)) };
}

/** The URL of a module that only throws, if the target is barred. */
function barOf(target: Target, { barred }: LoaderOptions): string | undefined {
  const reason = barred?.[`${target.module}/${target.export}`];
  if (reason === undefined) return undefined;
  return `data:text/javascript,${encodeURIComponent(`throw new Error(${JSON.stringify(reason)})`)}`;
}

function mountsFor({ modules, mounts = [] }: Composition, name: string): string | undefined {
  return modules.get(name)?.server.imports[MOUNTS] && mountsUrl(name, mounts);
}

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 16);
}

/** An id covers every module that is reachable by imports, which may run in a ring. */
function instanceIds(composition: Composition, options: LoaderOptions): Map<string, string> {
  const { server } = composition.resolutions;
  const own = new Map<string, string>();
  for (const [name, module] of composition.modules) {
    const wiring = [...(server.get(name) ?? [])].map(([key, to]) => [
      key,
      to.module,
      to.export,
      barOf(to, options),
    ]);
    const folders = [options.folderOf(name), options.homesOf?.(name)];
    own.set(
      name,
      digest([
        name,
        folders,
        module.server.hash,
        wiring,
        options.host,
        mountsFor(composition, name),
        options.attempts?.get(name),
      ]),
    );
  }
  return new Map(
    [...own.keys()].map((name) => {
      const reached = new Set([name]);
      for (const each of reached) {
        for (const target of server.get(each)?.values() ?? []) reached.add(target.module);
      }
      return [name, digest([...reached].map((each) => own.get(each)))];
    }),
  );
}

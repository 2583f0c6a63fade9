import { readFileSync } from 'node:fs';
import { addLinks } from '@esmx/core/builder';
import {
  type CustomPayload,
  type EnvironmentModuleGraph,
  type EnvironmentModuleNode,
  type HotPayload,
  isCSSRequest,
  type PrunePayload,
} from 'vite';
import { writeFile } from '../build/files.ts';
import { CLIENT_SCRIPT, stemOf } from './urls.ts';

export interface Update {
  /** The module that takes the update, and the one that it takes anew. */
  path: string;
  acceptedPath: string;
  /** Where that one is now. */
  url: string;
  /** What to update if the module finds that it cannot take it after all. Unset where only a reload helps. */
  above?: Update[];
}

type Message =
  CustomPayload | PrunePayload | { type: 'full-reload' } | { type: 'update'; updates: Update[] };

/** What brings a page from one good client build to the next. */
export interface Revision {
  number: number;
  messages: Message[];
}

/** A page that has missed more than these reloads. */
const MOST_KEPT = 50;

function updateOf(path: string, acceptedPath: string, time: number): Update {
  return { path, acceptedPath, url: `./${stemOf(acceptedPath)}.js?t=${time}` };
}

/**
 * Vite would ask its server. React's plugin has a file import itself, and a stylesheet counts as an
 * importer of the files that Tailwind scans.
 */
function updatesAbove(
  node: EnvironmentModuleNode | undefined,
  time: number,
  below: EnvironmentModuleNode[] = [],
): Update[] | undefined {
  if (!node || below.includes(node) || below.length > 3) return undefined;
  const importers = [...node.importers].filter((each) => each !== node && !isCSSRequest(each.url));
  if (importers.length === 0 || !importers.every(({ isSelfAccepting }) => isSelfAccepting))
    return undefined;
  return importers.map((each) => ({
    ...updateOf(each.url, each.url, time),
    above: updatesAbove(each, time, [...below, node]),
  }));
}

/** Vite's messages for the browser. They are held back until the files that they name are written. */
export class Revisions {
  #number = 0;
  #kept: Revision[] = [];
  #pending: Message[] = [];

  get hasPending(): boolean {
    return this.#pending.length > 0;
  }

  add(payload: HotPayload, graph?: EnvironmentModuleGraph): void {
    if (payload.type === 'custom' || payload.type === 'prune') this.#pending.push(payload);
    if (payload.type === 'full-reload') this.#pending.push({ type: 'full-reload' });
    if (payload.type !== 'update') return;
    const updates = payload.updates.map(({ path, acceptedPath, timestamp }) => ({
      ...updateOf(path, acceptedPath, timestamp),
      above: updatesAbove(graph?.urlToModuleMap.get(path), timestamp),
    }));
    this.#pending.push({ type: 'update', updates });
  }

  /** Writes what pages read, and gives the number that they are to reach. */
  publish(folder: string, module: string): number {
    if (this.hasPending) {
      this.#kept = [...this.#kept, { number: ++this.#number, messages: this.#pending }].slice(
        -MOST_KEPT,
      );
      this.#pending = [];
    }
    const client = readFileSync(new URL('../browser/client.js', import.meta.url), 'utf8');
    const given = `const MODULE = ${JSON.stringify(module)}; let revision = ${this.#number};
function addStyles(files) {${addLinks('files')}}`;
    writeFile(folder, CLIENT_SCRIPT, `${given}\n${client}`);
    writeFile(folder, 'vite-updates.json', JSON.stringify(this.#kept));
    return this.#number;
  }
}

// Runs in the browser in dev, once for each module, in place of `/@vite/client`. Vite works out
// what to update, and this learns of it through Esmx's one event stream rather than a socket.

import type { Revision, Update } from '../dev/revisions.ts';

/** The builder writes these three in front of this file. */
declare const MODULE: string;
declare let revision: number;
declare function addStyles(files: string[]): void;

type Listener = (data: unknown) => unknown;

/** What the newest run of a file has asked for. */
interface HotModule {
  accepters: { paths: string[]; accept(modules: unknown[]): void }[];
  listeners: [event: string, listener: Listener][];
  dispose?: Listener;
  prune?: Listener;
  isInvalid?: boolean;
}

const modules = new Map<string, HotModule>();
const legacies = new Map<string, object>();
const sheets = new Map<string, string>();

export function createHotContext(path: string): object {
  const module: HotModule = { accepters: [], listeners: [] };
  const data = legacies.get(path) ?? {};
  modules.set(path, module);
  legacies.set(path, data);
  const accept = (first?: Listener | string | string[], second?: Listener): void => {
    const isSelf = typeof first === 'function' || !first;
    const callback = typeof first === 'function' ? first : second;
    module.accepters.push({
      paths: isSelf ? [path] : [first].flat(),
      accept: (all) => callback?.(Array.isArray(first) ? all : all[0]),
    });
  };
  return {
    data,
    accept,
    acceptExports: (_: unknown, callback?: Listener) => accept(callback),
    dispose: (dispose: Listener) => Object.assign(module, { dispose }),
    prune: (prune: Listener) => Object.assign(module, { prune }),
    // It is called from an old run's callback, on that run's context.
    invalidate: () => (isUpdating ? Object.assign(module, { isInvalid: true }) : location.reload()),
    on: (event: string, listener: Listener) => module.listeners.push([event, listener]),
    off(event: string, listener: Listener): void {
      module.listeners = module.listeners.filter(
        (each) => each[0] !== event || each[1] !== listener,
      );
    },
    // The event stream leads one way.
    send(): void {},
  };
}

/** Every file is served as what it is, so no URL needs Vite's `?import`. */
export function injectQuery(url: string): string {
  return url;
}

function linksTo(file: string): HTMLLinkElement[] {
  const { href } = new URL(file, import.meta.url);
  const all = document.querySelectorAll<HTMLLinkElement>('link[rel=stylesheet]');
  return [...all].filter((link) => link.href.split('?')[0] === href);
}

/** Stylesheets are links, as in a build. A new one takes the old one's place once it has loaded. */
export function updateStyle(id: string, file: string): void {
  const old = sheets.has(id) ? linksTo(file) : [];
  const last = old.at(-1);
  sheets.set(id, file);
  if (!last) {
    addStyles([file]);
    return;
  }
  const link = last.cloneNode() as HTMLLinkElement;
  link.href = `${last.getAttribute('href')?.split('?')[0]}?t=${Date.now()}`;
  link.onload = link.onerror = () => {
    for (const each of old) each.remove();
  };
  last.after(link);
}

export function removeStyle(id: string): void {
  for (const link of linksTo(sheets.get(id) ?? '')) link.remove();
  sheets.delete(id);
}

async function tell(event: string, data: unknown): Promise<void> {
  const all = [...modules.values()].flatMap(({ listeners }) => listeners);
  await Promise.allSettled(all.map(async ([name, listener]) => name === event && listener(data)));
}

async function update({ path, acceptedPath, url, above }: Update): Promise<void> {
  const module = modules.get(path);
  // This page has not loaded it.
  if (!module) return;
  const accepters = module.accepters.filter(({ paths }) => paths.includes(acceptedPath));
  await modules.get(acceptedPath)?.dispose?.(legacies.get(acceptedPath));
  const fresh: unknown = await import(url);
  for (const { paths, accept } of accepters)
    accept(paths.map((each) => (each === acceptedPath ? fresh : undefined)));
  if (!module.isInvalid) return;
  if (!above) throw new Error('No importer accepts the update.');
  for (const each of above) await update(each);
}

async function apply({ messages }: Revision): Promise<void> {
  for (const message of messages) {
    if (message.type === 'full-reload') throw new Error('No module accepts the update.');
    if (message.type === 'custom') await tell(message.event, message.data);
    if (message.type === 'prune') {
      for (const path of message.paths) {
        await modules.get(path)?.dispose?.(legacies.get(path));
        await modules.get(path)?.prune?.(legacies.get(path));
      }
    }
    if (message.type !== 'update') continue;
    await tell('vite:beforeUpdate', message);
    await Promise.all(message.updates.map(update));
    await tell('vite:afterUpdate', message);
  }
}

function newest(): number {
  return Number(
    (globalThis as { __esmxHashes?: Record<string, string> }).__esmxHashes?.[MODULE] ?? 0,
  );
}

let isUpdating = false;

async function catchUp(): Promise<void> {
  if (isUpdating) return;
  isUpdating = true;
  try {
    while (revision < newest()) {
      const response = await fetch(new URL('vite-updates.json', import.meta.url));
      const missed = ((await response.json()) as Revision[]).filter(
        ({ number }) => number > revision,
      );
      if (missed[0]?.number !== revision + 1) throw new Error('The page is too far behind.');
      for (const each of missed) await apply(each);
      revision += missed.length;
    }
    isUpdating = false;
  } catch {
    // Also when the page's import map lacks something that the new code imports.
    location.reload();
  }
}

addEventListener('esmx:hashes', catchUp);
// A save may have come while this module was on its way.
setTimeout(catchUp);

import { type Diagnostic, EsmxError, MOUNTS, packageNameOf } from '@esmx/import';
import { inBatches } from '../disk/in-batches.ts';
import { diagnose } from './diagnostics.ts';
import { currentOf } from './format.ts';
import type { StoreReader } from './reader.ts';

/** What a remote needs to know of one module of the site that it is part of. */
export interface SiteMember {
  name: string;
  links: string[];
  hasEntry: boolean;
  hasMount?: boolean;
  takesMounts?: boolean;
  /** The version of each package that it shares. */
  packages: Record<string, string>;
}

/** A published hub, and the modules that it reaches in its store. */
export interface Survey {
  hub: string;
  members: SiteMember[];
  /** If the hub imports `esmx:mounts`: the modules of the store that have one. */
  mounted?: string[];
}

/** The name that the templates give a hub, for a store that cannot say what it holds. */
const USUAL_HUB = 'hub';

export function noHub(cause: string): Diagnostic {
  return {
    code: 'NO_HUB',
    cause,
    remedy: 'Have the hub published to store.location, and give its name as the option store.hub.',
  };
}

/** Adds the current releases of these modules, and of all that they link, to `members`. */
async function readMembers(
  store: StoreReader,
  names: string[],
  members: Map<string, SiteMember> = new Map(),
): Promise<Map<string, SiteMember>> {
  const linked = new Set<string>();
  await inBatches(names, async (name) => {
    const id = currentOf(await store.pointer(name));
    if (!id) return;
    const { client, server } = await store.manifests(await store.release(name, id));
    const packages = Object.entries({ ...client.exports, ...server.exports }).flatMap(
      ([specifier, item]) =>
        item.package ? [[packageNameOf(specifier), item.package.version]] : [],
    );
    const links = Object.keys(server.links);
    const hasEntry = server.entry !== undefined;
    const mounts = { hasMount: server.mount !== undefined, takesMounts: MOUNTS in server.imports };
    members.set(name, { name, links, hasEntry, ...mounts, packages: Object.fromEntries(packages) });
    for (const each of links) linked.add(each);
  });
  const further = [...linked].filter((name) => !members.has(name));
  return further.length > 0 ? readMembers(store, further, members) : members;
}

/** A module's name, and those of all that it links, directly or not. */
export function reachOf(name: string, members: SiteMember[]): Set<string> {
  const reached = new Set([name]);
  for (const each of reached) {
    for (const linked of members.find((member) => member.name === each)?.links ?? [])
      reached.add(linked);
  }
  return reached;
}

/** The module that has pages and that no other links; of several, the one that links `remote`. */
function findHub(members: SiteMember[], remote: string, store: string): string {
  const hubs = members
    .filter(({ name, hasEntry }) => hasEntry && !members.some(({ links }) => links.includes(name)))
    .map(({ name }) => name)
    .filter((name) => name !== remote)
    .sort();
  const own = hubs.filter((name) => reachOf(name, members).has(remote));
  const [hub, other] = own.length > 0 ? own : hubs;
  if (hub && !other) return hub;
  const found = hub ? `has several hubs: ${hubs.join(', ')}` : 'shows no hub';
  throw new EsmxError(noHub(`The store ${store} ${found}.`));
}

/** Reads manifests alone, so its cost does not grow with the size of other teams' builds. */
export async function surveySite(
  store: StoreReader,
  named: string | true,
  remote: string,
): Promise<Survey> {
  const names = named === true ? ((await store.modules()) ?? [USUAL_HUB]) : [named];
  const read = await readMembers(store, names);
  const all = [...read.values()];
  const hub = named === true ? findHub(all, remote, store.location) : named;
  const found = all.find(({ name }) => name === hub);
  if (!found) throw new EsmxError(diagnose.notInStore(hub, store.location));
  if (!found.hasEntry) throw new EsmxError(noHub(`"${hub}" has no pages, so it is not a hub.`));
  const mounted = found.takesMounts ? await mountedIn(store, read) : undefined;
  // A remote that joins by its mount brings its providers along.
  const known = [...read.values()];
  const reached = new Set([hub, ...(mounted ?? [])].flatMap((name) => [...reachOf(name, known)]));
  const members = known.filter(({ name }) => reached.has(name));
  return { hub, members: members.sort((a, b) => (a.name < b.name ? -1 : 1)), mounted };
}

async function mountedIn(store: StoreReader, read: Map<string, SiteMember>): Promise<string[]> {
  const unread = ((await store.modules()) ?? []).filter((name) => !read.has(name));
  const all = [...(await readMembers(store, unread, read)).values()];
  return all.flatMap(({ name, hasMount }) => (hasMount ? name : [])).sort();
}

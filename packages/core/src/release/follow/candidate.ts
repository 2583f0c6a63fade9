import type { Artifact } from '../../site/artifact.ts';
import type { Failure, Lineup } from '../../site/lineup.ts';
import { type Linker, openBuilt, readArtifacts } from '../../site/links.ts';
import type { Site } from '../../site/site.ts';
import type { StoredModule } from './stored-module.ts';
import type { Choose, Pins, Stores } from './stores.ts';

/** A set of modules on this disk that may become the site. */
export interface Candidate {
  artifacts: Artifact[];
  pins: Pins;
  /** Equal for candidates of the same code. */
  key: string;
}

/** A candidate that has linked. */
export interface Linked extends Candidate {
  site: Site;
  /** Its exports that are known not to load. */
  flaws: Failure[];
}

/**
 * Follows the hub's links, downloading the release that `choose` gives for each stored module. Of
 * the `others`, those join whose release has a mount, if the hub takes such.
 */
export async function gather(
  hub: Linker,
  stores: Stores,
  choose: Choose,
  others: Iterable<StoredModule> = [],
): Promise<Candidate> {
  const joining = await stores.claimants?.linksFor(others, choose);
  // The hub's own links come first, and hold.
  const links = { ...hub.links, ...joining, ...hub.links };
  const pins: Pins = new Map();
  const pin: Choose = async (module) => pins.set(module, await choose(module)).get(module);
  const artifacts = await readArtifacts(
    { name: hub.name, root: hub.root, links },
    async (link) => (await stores.open(link, pin, true)) ?? openBuilt(link),
  );
  const key = artifacts.map(({ folder, client, server }) => folder + client.hash + server.hash);
  return { artifacts, pins, key: key.join() };
}

/** By module name, the release that it comes from. */
export function releasesOf(pins: Pins): Record<string, string> {
  return Object.fromEntries([...pins].flatMap(([{ name }, id]) => (id ? [[name, id]] : [])));
}

export function lineupOf({ artifacts, pins, flaws }: Linked): Lineup {
  return { artifacts, releases: releasesOf(pins), flaws };
}

/** Whether any of the hub's links leads to a store. It asks none of them. */
export async function followsStore(hub: Linker, stores: Stores): Promise<boolean> {
  let isAsked = false;
  const choose: Choose = async () => {
    isAsked = true;
    return undefined;
  };
  // Whatever is wrong with the links is reported when the hub starts.
  await gather(hub, stores, choose).catch(() => {});
  return isAsked || stores.claimants !== undefined;
}

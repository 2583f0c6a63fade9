import path from 'node:path';
import { type Composition, ENVS, type Env, type ModuleManifests } from '@esmx/import';
import type { Artifact } from '../site/artifact.ts';
import type { Site } from '../site/site.ts';
import { type Sizes, sizesOf } from '../site/sizes.ts';
import type { Warning } from './diagnostics.ts';
import { duplicatePackages } from './duplicates.ts';
import { selectorClashes } from './selectors.ts';

/** A package with all its subpaths, or one of a module's own files. */
export interface Offer {
  name: string;
  /** Of a package. */
  version?: string;
  /** Set when only one side has it. */
  only?: Env;
  users: string[];
}

export interface ModuleReport {
  name: string;
  version: string;
  role: 'hub' | 'remote' | 'provider';
  links: string[];
  /** The modules that it imports from, linked by itself or not. */
  uses: string[];
  packages: Offer[];
  exports: Offer[];
  /** The packages in its client files that it does not share, the largest first. */
  bundled: { name: string; version: string; bytes: number }[];
  sizes: Sizes;
}

/** What there is to say of a composition. The hub is first, then remotes, then providers. */
export interface Report {
  modules: ModuleReport[];
  warnings: Warning[];
}

const ROLES = ['hub', 'remote', 'provider'];

export function artifactsOf(site: Site): Artifact[] {
  return [...site.composition.modules].map(([name, { client, server }]) => ({
    client,
    server,
    folder: path.dirname(site.folderOf(name, 'client')),
  }));
}

interface Use {
  user: string;
  module: string;
  export: string;
}

function usesIn({ resolutions }: Composition): Use[] {
  return ENVS.flatMap((env) => [...resolutions[env]])
    .flatMap(([user, targets]) => [...targets.values()].map((target) => ({ ...target, user })))
    .filter(({ user, module }) => user !== module);
}

function distinct(names: string[]): string[] {
  return [...new Set(names)].sort(new Intl.Collator('en', { numeric: true }).compare);
}

function offersOf(sides: ModuleManifests, uses: Use[]): Offer[] {
  const all = Object.entries({ ...sides.server.exports, ...sides.client.exports });
  // A subpath goes by its package's name, unless another module provides the package itself.
  const nameOf = ([name, item]: (typeof all)[number]): string =>
    all.find(([other]) => other === item.package?.name)?.[0] ?? name;
  return distinct(all.map(nameOf)).map((name) => {
    const members = new Map(all.filter((each) => nameOf(each) === name));
    const envs = ENVS.filter((env) =>
      Object.keys(sides[env].exports).some((each) => members.has(each)),
    );
    return {
      name,
      version: [...members.values()][0]?.package?.version,
      only: envs.length === 1 ? envs[0] : undefined,
      users: distinct(uses.filter((use) => members.has(use.export)).map(({ user }) => user)),
    };
  });
}

function describe(artifact: Artifact, hub: string, uses: Use[]): ModuleReport {
  const { name, version, links } = artifact.server;
  const offers = offersOf(
    artifact,
    uses.filter(({ module }) => module === name),
  );
  const packages = offers.filter((offer) => offer.version);
  const provided = Object.values(artifact.client.exports).map((item) => item.package?.name);
  return {
    name,
    version,
    role: name === hub ? 'hub' : packages.length > 0 ? 'provider' : 'remote',
    links: distinct(Object.keys(links)),
    uses: distinct(uses.filter(({ user }) => user === name).map(({ module }) => module)),
    packages,
    exports: offers.filter((offer) => !offer.version),
    bundled: Object.entries(artifact.client.bundled)
      .filter(([bundled]) => !provided.includes(bundled))
      .map(([bundled, item]) => ({ name: bundled, ...item }))
      .sort((a, b) => b.bytes - a.bytes),
    sizes: sizesOf(artifact),
  };
}

export async function reportOn(site: Site): Promise<Report> {
  const { composition } = site;
  const artifacts = artifactsOf(site);
  const uses = usesIn(composition);
  const order = distinct([...composition.modules.keys()]);
  const modules = artifacts
    .map((artifact) => describe(artifact, composition.hub, uses))
    .sort(
      (a, b) =>
        ROLES.indexOf(a.role) - ROLES.indexOf(b.role) ||
        order.indexOf(a.name) - order.indexOf(b.name),
    );
  return {
    modules,
    warnings: [...duplicatePackages(composition), ...(await selectorClashes(artifacts))],
  };
}

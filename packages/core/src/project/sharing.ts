import { ENVS, type Env, type Manifest, packageNameOf } from '@esmx/import';
import satisfies from 'semver/functions/satisfies.js';
import { findPackage } from '../module/packages.ts';
import { isSource, linkedFrom, type Project } from './project.ts';
import type { SourceModule } from './source-module.ts';

/**
 * Whether an import is left to the linker rather than bundled. `range` is what a dependency
 * declares for a package that it would be content to have a copy of its own of. In its
 * place, `'listed'` asks whether a provider names this very specifier in its options.
 */
export type IsShared = (specifier: string, env: Env, range?: string) => boolean;

interface Offer {
  module: string;
  env: Env;
  specifier: string;
  version: string;
}

/** Source modules tell their offers by their options, so no build has to wait for another. */
function offersOf(module: Project[number]): Offer[] {
  return ENVS.flatMap((env) =>
    isSource(module)
      ? Object.entries(module.config.exports[env]).flatMap(([exported, source]) => {
          if (!('package' in source)) return [];
          const name = packageNameOf(exported);
          const specifier = exported === `${name}/*` ? name : exported;
          const version = findPackage(module.root, packageNameOf(source.package))?.version ?? '';
          return [{ module: module.name, env, specifier, version }];
        })
      : builtOffers(module.artifact[env]),
  );
}

function builtOffers({ name: module, env, exports, subpaths }: Manifest): Offer[] {
  const listed = Object.entries(exports).flatMap(([specifier, { package: pkg, implied }]) =>
    pkg && !implied ? [[specifier, pkg] as const] : [],
  );
  // Some packages are nothing but subpaths.
  return [...listed, ...Object.entries(subpaths?.packages ?? {})].map(
    ([specifier, { version }]) => ({
      module,
      env,
      specifier,
      version,
    }),
  );
}

/** A module sees the modules that it links, and the packages of every provider in the project. */
export function sharingIn(project: Project): (consumer: SourceModule) => IsShared {
  const offers = new Map<string, Offer[]>();
  for (const offer of project.flatMap(offersOf)) {
    const name = packageNameOf(offer.specifier);
    offers.set(name, [...(offers.get(name) ?? []), offer]);
  }
  return (consumer) => {
    const linked = new Set(linkedFrom(project, consumer).map(({ name }) => name));
    const { imports } = consumer.config;
    return (specifier, env, range) => {
      const name = packageNameOf(specifier);
      if (linked.has(name) || Object.hasOwn(imports[env], specifier)) return true;
      const all = offers.get(name) ?? [];
      if (range === 'listed')
        return all.some((offer) => offer.specifier === specifier && offer.env === env);
      const isOwn = all.some((offer) => offer.module === consumer.name && offer.specifier === name);
      // Inside its provider, a subpath is compiled together with the package: no second copy.
      if (isOwn && !all.some((offer) => offer.specifier === specifier)) return false;
      return all.some(
        ({ version }) => !range || satisfies(version, range, { includePrerelease: true }),
      );
    };
  };
}

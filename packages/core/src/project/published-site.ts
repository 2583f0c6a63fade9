import { EsmxError } from '@esmx/import';
import satisfies from 'semver/functions/satisfies.js';
import { optionsFileOf } from '../module/module-config.ts';
import { declaredDependencies, findPackage, readPackageJson } from '../module/packages.ts';
import { StoreReader } from '../release/reader.ts';
import { noHub, reachOf, type SiteMember, type Survey, surveySite } from '../release/survey.ts';
import { openTransport, resolveLocation } from '../release/transport.ts';
import { warn } from '../report/log.ts';
import type { SourceModule } from './source-module.ts';

/** The site that a module names with `store.hub`. */
export async function surveyFor({ name, root, settings }: SourceModule): Promise<Survey> {
  const { location, headers, hub = true } = settings.store ?? {};
  if (!location) {
    const problem = noHub('store.hub is set, but there is no store.location to find it in.');
    throw new EsmxError({ ...problem, file: optionsFileOf(root) });
  }
  const store = new StoreReader(openTransport(resolveLocation(root, location), headers));
  return surveySite(store, hub, name);
}

/** The installed version of each package that a module declares, and does not share itself. */
function wantedBy({ root, config }: SourceModule): Map<string, string> {
  const own = { ...config.exports.client, ...config.exports.server };
  const names = Object.keys(declaredDependencies(readPackageJson(root)));
  return new Map(
    names.flatMap((name) => {
      const installed = !Object.hasOwn(own, name) && findPackage(root, name);
      return installed ? [[name, installed.version]] : [];
    }),
  );
}

/** Whether two versions have one major. If a range then refuses the provider's, linking says so. */
function isOfOneMajor(a: string, b: string): boolean {
  const options = { includePrerelease: true };
  return satisfies(a, `^${b}`, options) || satisfies(b, `^${a}`, options);
}

/**
 * The module, with links to those of the site's providers that share what it depends on. One that is
 * on another major of any such package is left out, as Vue 2's is for a module on Vue 3.
 */
export function withProviders(module: SourceModule, { members }: Survey): SourceModule {
  const wanted = wantedBy(module);
  const offersOf = ({ packages }: SiteMember): [string, string][] =>
    Object.entries(packages).filter(([name]) => wanted.has(name));
  const providers = members.filter(
    (member) =>
      offersOf(member).length > 0 &&
      offersOf(member).every(([name, version]) => isOfOneMajor(version, wanted.get(name) ?? '')) &&
      // Links may not form a ring.
      !(member.hasEntry || reachOf(member.name, members).has(module.name)),
  );
  const shared = new Set(providers.flatMap(offersOf).map(([name]) => name));
  for (const member of members.filter(({ name }) => name !== module.name)) {
    const copies = offersOf(member).filter(([name]) => !shared.has(name));
    const listed = copies.map(([name, version]) => `${name} ${version}`).join(', ');
    if (listed)
      warn(
        `${module.name} cannot link ${member.name}, so it has its own copy in place of: ${listed}`,
      );
  }
  const location = module.settings.store?.location ?? '';
  const links = {
    ...Object.fromEntries(providers.map(({ name }) => [name, location])),
    ...module.links,
  };
  return { ...module, links, config: { ...module.config, links } };
}

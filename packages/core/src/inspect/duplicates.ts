import type { Composition, Manifest } from '@esmx/import';
import { diagnose, type Warning } from './diagnostics.ts';

/** Compilers put these helpers in each module, and no provider could share them. */
const TOOLING =
  /^(@swc\/helpers|@rspack\/.+|@esmx\/rspack.*|.+-loader|react-refresh|vue-hot-reload-api)$/;

function provides({ exports }: Manifest, name?: string): boolean {
  return Object.values(exports).some(
    (item) => item.package && (!name || item.package.name === name),
  );
}

/** The provider that all of these modules already take something from. The most used one is the most general. */
function commonProvider({ modules, resolutions }: Composition, holders: string[]): string | null {
  const usersOf = (provider: string): string[] =>
    [...resolutions.client]
      .filter(([, targets]) => [...targets.values()].some(({ module }) => module === provider))
      .map(([user]) => user);
  const fitting = [...modules]
    .filter(([, { client }]) => provides(client))
    .map(([name]) => ({ name, users: usersOf(name) }))
    .filter(({ name, users }) => holders.every((each) => each === name || users.includes(each)));
  return fitting.sort((a, b) => b.users.length - a.users.length)[0]?.name ?? null;
}

/** Packages of which a browser gets several copies where one would do, the most wasteful first. */
export function duplicatePackages(composition: Composition): Warning[] {
  const groups = new Map<string, { name: string; holders: Manifest[] }>();
  for (const { client } of composition.modules.values()) {
    for (const [name, { version }] of Object.entries(client.bundled)) {
      if (TOOLING.test(name)) continue;
      // One copy cannot stand in for another major.
      const key = `${name} ${/^(0\.)?\d+/.exec(version)?.[0]}`;
      groups.set(key, { name, holders: [...(groups.get(key)?.holders ?? []), client] });
    }
  }
  return [...groups.values()]
    .flatMap(({ name, holders }) => {
      // Two providers of one package are each bound to another framework, or linking would fail.
      const providers = holders.filter((each) => provides(each, name));
      if (holders.length < 2 || providers.length === holders.length) return [];
      const bytesOf = (some: Manifest[]): number[] =>
        some.map(({ bundled }) => bundled[name]?.bytes ?? 0);
      const copies = bytesOf(holders.filter((each) => !providers.includes(each)));
      const kept = providers.length > 0 ? 0 : Math.max(...copies);
      const modules = holders.map((each) => each.name).sort();
      const wastedBytes = copies.reduce((sum, bytes) => sum + bytes) - kept;
      const provider = providers[0]?.name ?? commonProvider(composition, modules);
      return { package: name, modules, wastedBytes, provider, isProvided: providers.length > 0 };
    })
    .sort((a, b) => b.wastedBytes - a.wastedBytes || a.package.localeCompare(b.package, 'en'))
    .map(({ isProvided, ...details }) => diagnose.duplicatePackage(details, isProvided));
}

import { type Diagnostic, diagnose } from '../diagnostics.ts';
import { ENVS, type Manifest, type ModuleManifests } from '../manifest/format.ts';

/** What a hub imports to get the mounts of its composition. No module supplies it. */
export const MOUNTS = 'esmx:mounts';

/** A module's claim to a prefix of the site. */
export interface Mount {
  readonly module: string;
  readonly path: string;
  readonly label: string;
  /** That of the export which holds its routes. */
  readonly specifier: string;
}

/** The router takes no notice of letter case, and a route takes all that lies below it. */
function overlap(a: Mount, b: Mount): boolean {
  const [first, second] = [`${a.path}/`.toLowerCase(), `${b.path}/`.toLowerCase()];
  return first.startsWith(second) || second.startsWith(first);
}

/** The claims of some modules, by path. Of two that overlap, the later module is the one at fault. */
export function mountsOf(modules: Iterable<ModuleManifests>): {
  mounts: Mount[];
  diagnostics: Diagnostic[];
} {
  const mounts: Mount[] = [];
  const diagnostics: Diagnostic[] = [];
  for (const sides of modules) {
    const { name: module, mount: claim } = sides.server;
    if (!claim) continue;
    const { path, label } = claim;
    const mount = { module, path, label, specifier: `${module}/${claim.export}` };
    const lacking = ENVS.find(
      (env) => !sides[env].exports[claim.export]?.names.includes('default'),
    );
    const holder = mounts.find((other) => overlap(other, mount));
    if (lacking) diagnostics.push({ ...diagnose.badMount(claim.export, lacking), module });
    else if (holder) diagnostics.push({ ...diagnose.mountTaken(path, holder), module });
    else mounts.push(mount);
  }
  return { mounts: mounts.sort((a, b) => (a.path < b.path ? -1 : 1)), diagnostics };
}

/** Makes each module that takes the mounts an importer of their routes, as if by `import()`. */
export function addMountImports(modules: Map<string, ModuleManifests>, mounts: Mount[]): void {
  for (const [name, { client, server }] of modules) {
    const importer = server.imports[MOUNTS]?.importer;
    if (importer === undefined) continue;
    const withRoutes = (side: Manifest): Manifest => {
      const imports = { ...side.imports };
      for (const { specifier } of mounts) {
        imports[specifier] = { names: {}, importer, ...imports[specifier], lazy: true };
      }
      return { ...side, imports };
    };
    modules.set(name, { client: withRoutes(client), server: withRoutes(server) });
  }
}

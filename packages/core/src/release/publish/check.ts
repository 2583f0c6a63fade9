import {
  type Diagnostic,
  ENVS,
  link,
  type Manifest,
  MOUNTS,
  type ModuleManifests,
  mountsOf,
  packageNameOf,
} from '@esmx/import';
import { diagnose } from '../diagnostics.ts';

type Modules = ReadonlyMap<string, ModuleManifests>;

export interface Verdict {
  problems: Diagnostic[];
  /** Modules and packages that the candidate takes from outside the store. */
  unchecked: string[];
}

/** A module and all that it links, held by the store or not. */
function reachOf(root: string, modules: Modules): Set<string> {
  const reached = new Set([root]);
  for (const name of reached) {
    for (const linked of Object.keys(modules.get(name)?.server.links ?? {})) reached.add(linked);
  }
  return reached;
}

/** Whether the store has all of a site, so that what it does not supply, nothing will. */
function isWholeSite(root: string, modules: Modules): boolean {
  const isHub = modules.get(root)?.server.entry !== undefined;
  return isHub && [...reachOf(root, modules)].every((name) => modules.has(name));
}

function suppliesOf(module: ModuleManifests): string[] {
  const exports = ENVS.flatMap((env) => Object.entries(module[env].exports));
  return [
    module.server.name,
    ...exports.flatMap(([name, item]) => (item.package ? packageNameOf(name) : [])),
  ];
}

/** A manifest less what it takes from outside the store, which is noted in `outside`. */
function within(manifest: Manifest, supplied: Set<string>, outside: Set<string>): Manifest {
  const isSupplied = (name: string): boolean => supplied.has(name) || !outside.add(name);
  const imports = Object.entries(manifest.imports).filter(([specifier, { from }]) =>
    isSupplied(packageNameOf(from ?? specifier)),
  );
  const links = Object.entries(manifest.links).filter(([name]) => isSupplied(name));
  return { ...manifest, links: Object.fromEntries(links), imports: Object.fromEntries(imports) };
}

/** Whether a name seems missing only because `export *` brings it from outside the store. */
function passesOnUnknown(modules: ModuleManifests[], problem: Diagnostic): boolean {
  const specifier = problem.chain?.at(-1) ?? '';
  const supplier = modules.find(({ server }) => server.name === packageNameOf(specifier));
  return ENVS.some((env) => {
    const side = supplier?.[env];
    const passedOn = side?.exports[specifier.slice(side.name.length + 1)]?.reexports ?? [];
    return problem.code === 'MISSING_NAME' && passedOn.some((from) => !side?.imports[from]);
  });
}

/** Links as much of a site as the store holds. What `replaced` supplied counts as the store's. */
function linkHeld(
  root: string,
  modules: Modules,
  replaced: ModuleManifests | undefined,
): { problems: Diagnostic[]; outside: Map<string, Set<string>> } {
  let held = [...reachOf(root, modules)].flatMap((name) => modules.get(name) ?? []);
  const outside = new Map<string, Set<string>>();
  if (!isWholeSite(root, modules)) {
    const supplied = new Set([...held, ...(replaced ? [replaced] : [])].flatMap(suppliesOf)).add(
      MOUNTS,
    );
    held = held.map(({ client, server }) => {
      const names = new Set<string>();
      outside.set(server.name, names);
      return { client: within(client, supplied, names), server: within(server, supplied, names) };
    });
  }
  const result = link(root, held);
  const problems = result.ok ? [] : result.diagnostics;
  return { problems: problems.filter((problem) => !passesOnUnknown(held, problem)), outside };
}

function keyOf({ code, module, chain }: Diagnostic): string {
  return `${code} ${module} ${chain?.at(-1)}`;
}

/** The modules that reach `name`, and that no other links. */
function rootsAbove(name: string, modules: Modules): string[] {
  const users = [...modules.keys()].filter((each) => reachOf(each, modules).has(name));
  const isLinked = (user: string): boolean =>
    users.some((other) => Object.hasOwn(modules.get(other)?.server.links ?? {}, user));
  const tops = users.filter((user) => !isLinked(user));
  // With no top, the links run in a ring, which linking from the module itself reports.
  return tops.length > 0 ? tops : [name];
}

/**
 * Links every site that the candidate would be part of. A problem that another module had already
 * does not count, so a store that is broken can be mended one module at a time.
 */
export function checkCandidate(
  candidate: ModuleManifests,
  before: Modules,
  store: string,
): Verdict {
  const { name } = candidate.server;
  const after = new Map(before).set(name, candidate);
  const problems = new Map<string, Diagnostic>();
  const unchecked = new Set<string>();
  // Against the whole store, as a hub may take a module for its mount alone.
  const others = [...before.values()].filter(({ server }) => server.name !== name);
  const taken = mountsOf([...others, candidate]).diagnostics.filter(
    ({ module }) => module === name,
  );
  if (taken.length > 0) return { problems: taken, unchecked: [] };
  for (const root of rootsAbove(name, after)) {
    const known = before.has(root) ? linkHeld(root, before, undefined).problems.map(keyOf) : [];
    const { problems: found, outside } = linkHeld(root, after, before.get(name));
    const news = found.filter((each) => each.module === name || !known.includes(keyOf(each)));
    for (const problem of news) problems.set(keyOf(problem) + problem.cause, problem);
    for (const each of outside.get(name) ?? []) unchecked.add(each);
    if (root === name || !isWholeSite(root, before)) continue;
    for (const absent of [...reachOf(root, after)].filter((each) => !after.has(each))) {
      problems.set(absent, { ...diagnose.notInStore(absent, store), module: name });
    }
  }
  return { problems: [...problems.values()], unchecked: [...unchecked] };
}

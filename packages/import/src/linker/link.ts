import { type Diagnostic, diagnose } from '../diagnostics.ts';
import type { Env, Manifest, ModuleManifests } from '../manifest/format.ts';
import { packageNameOf, partOf } from '../specifier.ts';
import { type Composition, type Resolutions, type Target, targetOf } from './composition.ts';
import { LinkGraph } from './graph.ts';
import { addMountImports, MOUNTS, mountsOf } from './mounts.ts';
import { addPartTargets } from './parts.ts';
import { Providers } from './providers.ts';
import { addUsedSubpaths, leftOut } from './subpaths.ts';

export type LinkResult =
  { ok: true; composition: Composition } | { ok: false; diagnostics: Diagnostic[] };

/**
 * Joins a hub and the modules that it reaches into a composition, or says all that is wrong.
 * It is pure: the manifests are its only input.
 */
export function link(hub: string, modules: readonly ModuleManifests[]): LinkResult {
  const graph = new LinkGraph(hub, modules);
  if (graph.diagnostics.length > 0) return { ok: false, diagnostics: graph.diagnostics };
  const { mounts, diagnostics } = mountsOf(graph.modules.values());
  if (diagnostics.length > 0) return { ok: false, diagnostics };
  addMountImports(graph.modules, mounts);
  addUsedSubpaths(graph.modules);
  const providers = new Providers(graph);
  const duplicates = providers.duplicates();
  if (duplicates.length > 0) return { ok: false, diagnostics: duplicates };

  // Keyed, because most mistakes show on both sides and in every subpath of a package.
  // What is on offer may differ between the sides, so the key leaves it out.
  const problems = new Map<string, Diagnostic>();
  const report: Report = (problem, module, file, specifier) => {
    const key = `${module} ${problem.cause.split(/ Did you| On offer| Nothing is/)[0]}`;
    const chain = [...graph.chainTo(module), file, specifier];
    if (!problems.has(key)) problems.set(key, { ...problem, module, file, chain });
  };
  const resolutions = {
    client: linkSide('client', graph, providers, report),
    server: linkSide('server', graph, providers, report),
  };
  if (problems.size > 0) return { ok: false, diagnostics: [...problems.values()] };
  return { ok: true, composition: { hub, modules: graph.modules, resolutions, mounts } };
}

type Report = (problem: Diagnostic, module: string, file: string, specifier: string) => void;

function linkSide(env: Env, graph: LinkGraph, providers: Providers, report: Report): Resolutions {
  const resolutions = new Map<string, Map<string, Target>>();
  for (const [name, { [env]: consumer }] of graph.modules) {
    const targets = new Map<string, Target>();
    for (const [specifier, { importer }] of Object.entries(consumer.imports)) {
      if (specifier === MOUNTS || partOf(specifier)) continue;
      const found = resolve(consumer, specifier, graph, providers);
      if ('code' in found) report(found, name, importer, specifier);
      else targets.set(specifier, found);
    }
    addPartTargets(consumer, targets, (module) => graph.modules.get(module)?.[env]);
    resolutions.set(name, targets);
  }
  checkNames(env, graph, resolutions, report);
  return resolutions;
}

/** Names come second, as `export *` passes them on through any number of resolutions. */
function checkNames(env: Env, graph: LinkGraph, resolutions: Resolutions, report: Report): void {
  const namesOf = (target: Target, seen: Set<Target>): string[] => {
    const item = graph.modules.get(target.module)?.[env].exports[target.export];
    if (!item || seen.has(target)) return [];
    seen.add(target);
    const passedOn = (item.reexports ?? []).flatMap((specifier) => {
      const next = resolutions.get(target.module)?.get(specifier);
      return next ? namesOf(next, seen).filter((name) => name !== 'default') : [];
    });
    return [...item.names, ...passedOn];
  };
  for (const [name, targets] of resolutions) {
    for (const [specifier, target] of targets) {
      const wanted = graph.modules.get(name)?.[env].imports[specifier]?.names ?? {};
      const offered = namesOf(target, new Set());
      const missing = Object.entries(wanted).filter(([each]) => !offered.includes(each));
      for (const [each, file] of missing) {
        const listed = offered.filter((other) => other !== 'module.exports');
        report(diagnose.missingName(specifier, target.module, each, listed), name, file, specifier);
      }
    }
  }
}

function resolve(
  consumer: Manifest,
  specifier: string,
  graph: LinkGraph,
  providers: Providers,
): Target | Diagnostic {
  // On the server the running process supplies it, so manifests list it only by mistake.
  if (specifier === '@esmx/core') return diagnose.wrongSide('Esmx', specifier, 'client');
  const from = consumer.imports[specifier]?.from;
  const path = from ?? specifier;
  const prefix = packageNameOf(path);
  let supplier: string | Diagnostic = prefix;
  let name = path.slice(prefix.length + 1);
  if (!from && !graph.modules.has(prefix)) {
    supplier = providers.choose(consumer, specifier);
    name = specifier;
  }
  if (typeof supplier !== 'string') return supplier;

  const sides = graph.modules.get(supplier);
  if (!sides) return diagnose.missingModule(supplier, [...graph.modules.keys()]);
  const { env } = consumer;
  const target = targetOf(sides[env], name);
  if (target) return (from && providers.checkVersion(consumer, specifier, target)) || target;
  return leftOut(name, sides[env]) ?? explainExport(name, sides, env);
}

function explainExport(name: string, sides: ModuleManifests, env: Env): Diagnostic {
  const supplier = sides[env].name;
  return targetOf(sides[env === 'client' ? 'server' : 'client'], name)
    ? diagnose.wrongSide(supplier, name, env)
    : diagnose.missingExport(supplier, name, Object.keys(sides[env].exports));
}

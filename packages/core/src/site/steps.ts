import type { Target } from '@esmx/import';
import type { Failure, Lineup, Step } from './lineup.ts';
import { Site } from './site.ts';

/** `attempts` is as the loader takes it. */
export function siteOf(lineup: Lineup, attempts?: ReadonlyMap<string, number>): Site {
  const barred = lineup.flaws
    .filter(({ severity }) => severity === 'fatal')
    .map(({ name }) => [name, `"${name}" is kept from loading. The log says why.`]);
  const { artifacts, stage, releases } = lineup;
  return new Site(artifacts, { barred: Object.fromEntries(barred), attempts, stage, releases });
}

/** Whether a module has the same server code, in the same place, in both. */
export function isKept(site: Site, live: Site | undefined, module: string): boolean {
  const [now, before] = [site, live].map((each) => each?.composition.modules.get(module)?.server);
  return now?.hash === before?.hash && isInSameFolder(site, live, module);
}

/** A local build that was written over can no longer be loaded, to compare with. */
export function isOverwritten(site: Site, live: Site, module: string): boolean {
  return isInSameFolder(site, live, module) && !isKept(site, live, module);
}

function isInSameFolder(site: Site, live: Site | undefined, module: string): boolean {
  return live?.folderOf(module, 'server') === site.folderOf(module, 'server');
}

/** These modules, and all whose server code imports one of them. */
export function withImporters({ composition }: Site, modules: Iterable<string>): string[] {
  const found = new Set(modules);
  for (const supplier of found) {
    for (const [name, targets] of composition.resolutions.server) {
      if ([...targets.values()].some(({ module }) => module === supplier)) found.add(name);
    }
  }
  return [...found];
}

/** The modules whose server code must be evaluated anew: the changed ones and their importers. */
export function affectedModules(site: Site, live: Site): string[] {
  const changed = [...site.composition.modules.keys()].filter((name) => !isKept(site, live, name));
  return withImporters(site, changed);
}

/**
 * The exports that the site imports on the server, suppliers first. Packages are left to those who
 * import them, as one that is only ever loaded in a browser may not run on Node.
 */
function importedExports({ composition }: Site): Map<string, Target> {
  const targets = new Map<string, Target>();
  for (const resolved of composition.resolutions.server.values()) {
    for (const target of resolved.values()) {
      const item = composition.modules.get(target.module)?.server.exports[target.export];
      if (!item?.package) targets.set(`${target.module}/${target.export}`, target);
    }
  }
  return targets;
}

/** What these modules export, but for what is barred, and then the hub's entry. */
export function importSteps(site: Site, modules: string[], flaws: Failure[] = []): Step[] {
  const steps = [...importedExports(site)]
    .filter(([name, { module }]) => modules.includes(module) && !isBarred(name, flaws))
    .map(([name, { module }]): Step => ({ kind: 'export', module, name }));
  const entry: Step = { kind: 'entry', module: site.main, name: 'src/entry.server' };
  return site.hasEntry && modules.length > 0 ? [...steps, entry] : steps;
}

function isBarred(name: string, flaws: Failure[]): boolean {
  return flaws.some((flaw) => flaw.name === name && flaw.severity === 'fatal');
}

/** The `checkPaths` of these modules, each once. */
export function pageSteps({ composition }: Site, modules: string[]): Step[] {
  const steps = new Map<string, Step>();
  for (const module of modules) {
    for (const name of composition.modules.get(module)?.server.checkPaths ?? []) {
      if (!steps.has(name)) steps.set(name, { kind: 'page', module, name });
    }
  }
  return [...steps.values()];
}

export function stackOf(error: unknown): string {
  return (error instanceof Error && error.stack) || String(error);
}

/** Imports an export or the entry, and says how that failed, if it did. */
export async function takeImport(site: Site, step: Step): Promise<Failure | undefined> {
  try {
    const target = importedExports(site).get(step.name);
    if (step.kind === 'entry') await site.loadEntry();
    else if (target) await site.loadExport(target);
    else return { ...step, severity: 'missing', problem: 'the site does not import it.' };
    return undefined;
  } catch (error) {
    return { ...step, severity: 'failed', problem: stackOf(error) };
  }
}

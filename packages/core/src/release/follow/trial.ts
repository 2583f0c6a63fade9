import { EsmxError, type Target } from '@esmx/import';
import type { Site } from '../../site/site.ts';
import { diagnose } from '../diagnostics.ts';

const TIMEOUT = 10_000;

/** Why loading failed, or nothing. A top-level `await` may never end, so there is a limit. */
async function failureOf(loading: Promise<unknown>): Promise<string | undefined> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<string>((resolve) => {
    timer = setTimeout(resolve, TIMEOUT, `it did not finish within ${TIMEOUT} ms.`);
  });
  const outcome = loading.then(
    () => undefined,
    (error) => (error instanceof Error && error.stack) || String(error),
  );
  return Promise.race([outcome, late]).finally(() => clearTimeout(timer));
}

function isSameFolder(site: Site, live: Site | undefined, module: string): boolean {
  return live?.folderOf(module, 'server') === site.folderOf(module, 'server');
}

function isSameCode(site: Site, live: Site | undefined, module: string): boolean {
  const [now, before] = [site, live].map((each) => each?.composition.modules.get(module)?.server);
  return now?.hash === before?.hash;
}

/** The modules whose server code must be evaluated anew: the changed ones and their importers. */
export function affectedModules(site: Site, live: Site | undefined): Set<string> {
  const { modules, resolutions } = site.composition;
  const isKept = (name: string): boolean =>
    isSameFolder(site, live, name) && isSameCode(site, live, name);
  const affected = new Set([...modules.keys()].filter((name) => !isKept(name)));
  for (const supplier of affected) {
    for (const [name, targets] of resolutions.server) {
      if ([...targets.values()].some(({ module }) => module === supplier)) affected.add(name);
    }
  }
  return affected;
}

/**
 * The exports that the site imports on the server, suppliers first. Packages are left to those who
 * import them, as one that is only ever loaded in a browser may not run on Node.
 */
function importedExports({ composition }: Site): Target[] {
  const targets = new Map<string, Target>();
  for (const resolved of composition.resolutions.server.values()) {
    for (const target of resolved.values()) {
      const item = composition.modules.get(target.module)?.server.exports[target.export];
      if (!item?.package) targets.set(`${target.module}/${target.export}`, target);
    }
  }
  return [...targets.values()];
}

/**
 * Loads what `modules` export, then the hub's entry, and throws if any fails. An export that fails
 * in the live site too is let through: it must not hold up other teams' releases.
 */
export async function loadOnTrial(site: Site, modules: Set<string>, live?: Site): Promise<void> {
  const before = live ? importedExports(live) : [];
  for (const { module, export: name, file } of importedExports(site)) {
    const failure = modules.has(module) && (await failureOf(site.import(module, file)));
    if (!failure) continue;
    const old = before.find((target) => target.module === module && target.export === name);
    // A local build that was overwritten cannot be loaded to compare, whatever state it was in.
    const isGone = isSameFolder(site, live, module) && !isSameCode(site, live, module);
    if (live && old && !isGone && (await failureOf(live.import(module, old.file)))) continue;
    throw new EsmxError(diagnose.trialFailed(module, `${module}/${name}`, failure));
  }
  const failure = site.hasEntry && (await failureOf(site.loadEntry()));
  if (failure) throw new EsmxError(diagnose.trialFailed(site.main, 'src/entry.server', failure));
}

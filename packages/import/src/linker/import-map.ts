import type { Env } from '../manifest/format.ts';
import { encodePath } from '../specifier.ts';
import { type Composition, type Target, targetOf } from './composition.ts';

export interface ImportMap {
  imports: Record<string, string>;
  scopes: Record<string, Record<string, string>>;
  /** Client maps only: the hash of every script, by URL. */
  integrity?: Record<string, string>;
}

type FolderOf = (module: string) => string;

/** Each specifier that a module offers or imports, with the export that it stands for there. */
function* meaningsIn(composition: Composition, env: Env): Generator<[string, Target]> {
  for (const [name, { [env]: manifest }] of composition.modules) {
    for (const [exported, item] of Object.entries(manifest.exports)) {
      const target = targetOf(manifest, exported);
      if (target) yield [item.package ? exported : `${name}/${exported}`, target];
    }
    yield* composition.resolutions[env].get(name) ?? [];
  }
}

function integrityOf({ modules }: Composition, folderOf: FolderOf): Record<string, string> {
  const integrity: Record<string, string> = {};
  for (const [name, { client }] of modules) {
    for (const file of Object.values(client.chunks).flatMap(({ js }) => js)) {
      integrity[folderOf(name) + encodePath(file)] = client.files[file]?.integrity ?? '';
    }
  }
  return integrity;
}

/**
 * The import map of one side. `folderOf` gives the URL of a module's files, with a final slash.
 * A specifier that means one thing to all stands in `imports`; any other, in its consumers' scopes.
 */
export function createImportMap(
  composition: Composition,
  env: Env,
  folderOf: (module: string) => string,
): ImportMap {
  const urlOf = ({ module, file }: Target): string => folderOf(module) + encodePath(file);
  const meanings = new Map<string, Set<string>>();
  for (const [specifier, target] of meaningsIn(composition, env)) {
    meanings.set(specifier, (meanings.get(specifier) ?? new Set<string>()).add(urlOf(target)));
  }

  const map: ImportMap = { imports: {}, scopes: {} };
  for (const [specifier, [url, other]] of meanings) {
    if (url && !other) map.imports[specifier] = url;
  }
  for (const [name, targets] of composition.resolutions[env]) {
    const scoped = [...targets].filter(([specifier]) => !Object.hasOwn(map.imports, specifier));
    if (scoped.length === 0) continue;
    map.scopes[folderOf(name)] = Object.fromEntries(
      scoped.map(([specifier, target]) => [specifier, urlOf(target)]),
    );
  }
  return env === 'client' ? { ...map, integrity: integrityOf(composition, folderOf) } : map;
}

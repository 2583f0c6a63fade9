import {
  type BuildSide,
  exportName,
  type ImportUse,
  type OutputFile,
  type SideOutput,
} from '@esmx/core/builder';
import { groupsOf, type Start, type Unit } from '../groups.ts';
import { ownScriptOf } from '../job.ts';
import type { Mirrored } from './mirror.ts';
import { CLIENT_SCRIPT, endingOf } from './urls.ts';

type Modules = ReadonlyMap<string, Mirrored>;

/** Where an entry or an export starts. */
export interface Door {
  chunk: string;
  file: string;
  url: string;
}

/** The names that a module exports, and the other modules that it passes on whole. */
function exportsOf(
  url: string,
  modules: Modules,
  seen = new Set<string>(),
): { names: string[]; stars: string[] } {
  const module = modules.get(url);
  const all = { names: [] as string[], stars: [] as string[] };
  if (!module || seen.has(url)) return all;
  seen.add(url);
  for (const item of module.exports) {
    if (item.type !== 'reexport-all') all.names.push(item.name);
    else if (module.externals.includes(item.from)) all.stars.push(item.from);
    else {
      const { names, stars } = exportsOf(module.urls.get(item.from) ?? '', modules, seen);
      all.names.push(...names.filter((name) => name !== 'default'));
      all.stars.push(...stars);
    }
  }
  return all;
}

/**
 * The script that the import map names. An open page keeps its map, so the name stays as it is,
 * while the URL of the module behind it changes with each hot update.
 */
export function facadeOf({ chunk, url }: Door, modules: Modules, { env }: BuildSide): OutputFile {
  const { files, node } = modules.get(url) as Mirrored;
  const time = env === 'client' && node.lastHMRTimestamp > 0 ? `?t=${node.lastHMRTimestamp}` : '';
  const { names, stars } = exportsOf(url, modules);
  // Vue's plugin adds this name for its own updates, which no later run may have.
  const listed = [...new Set(names)].filter((name) => name !== '_rerender_only').map(exportName);
  const lines = [
    ...(env === 'client' ? [`import './${CLIENT_SCRIPT}';`] : []),
    `export { ${listed.join(', ')} } from ${JSON.stringify(`./${files[0]?.name}${time}`)};`,
    ...stars.map((from) => `export * from ${JSON.stringify(from)};`),
  ];
  return { name: chunk + endingOf(env), content: Buffer.from(lines.join('\n')), immutable: false };
}

function unitOf(script: string, imports: Unit[] = []): Unit {
  return { script, css: [], assets: [], sources: [], imports, lazyImports: [] };
}

/** `requestsOf` gives the spellings of a module's `import()` calls. */
function unitsOf(
  modules: Modules,
  requestsOf: (id: string) => string[] | undefined,
): Map<string, Unit> {
  const units = new Map<string, Unit>();
  for (const {
    url,
    file,
    code,
    files: [script, ...sheets],
  } of modules.values()) {
    const sources = file ? [{ file, size: code.length }] : [];
    units.set(url, { ...unitOf(script?.name ?? ''), css: sheets.map(({ name }) => name), sources });
  }
  for (const { url, file: importer, node, imports } of modules.values()) {
    const own = units.get(url) as Unit;
    for (const { url: target, at } of imports) {
      const [unit, file] = [units.get(target) as Unit, modules.get(target)?.node.file];
      if (at === undefined) own.imports.push(unit);
      else if (file)
        own.lazyImports.push({ importer, request: requestsOf(node.id ?? '')?.[at], file, unit });
    }
  }
  return units;
}

/** One side's sources, with the bundle of the packages that it provides. */
export function describe(
  side: BuildSide,
  doors: Door[],
  modules: Modules,
  requestsOf: (id: string) => string[] | undefined,
  packages: SideOutput,
): SideOutput {
  const { root } = side.module;
  const units = unitsOf(modules, requestsOf);
  // Its text changes with every revision, which is no change of the module.
  const client =
    side.env === 'client' && doors.length > 0
      ? [{ name: CLIENT_SCRIPT, content: Buffer.alloc(0), immutable: false }]
      : [];
  const first = client.map(({ name }) => unitOf(name));
  const starts = doors.map(({ chunk, file, url }): Start => {
    return {
      id: chunk,
      file,
      unit: unitOf(chunk + endingOf(side.env), [...first, units.get(url) as Unit]),
    };
  });
  const imports = new Map<string, ImportUse[]>(packages.imports);
  for (const { file, code, externals } of modules.values()) {
    for (const request of new Set(externals))
      imports.set(request, [...(imports.get(request) ?? []), { file, code, request }]);
  }
  const all = [...modules.values()];
  return {
    ...packages,
    files: [
      ...packages.files,
      ...client,
      ...doors.map((door) => facadeOf(door, modules, side)),
      ...all.flatMap(({ files }) => files),
    ],
    groups: new Map([...groupsOf(starts, root), ...packages.groups]),
    imports,
    scripts: all.flatMap(({ node, code }) => {
      const file = ownScriptOf(node.id ?? '', root);
      return file ? { file, code } : [];
    }),
  };
}

import path from 'node:path';
import type { ImportUse } from '@esmx/core/builder';
import { type Compilation, type Module, rspack } from '@rspack/core';
import { ownFile } from '../target.ts';

const OWN_FOLDER = ownFile('.');

/** The file behind a module, or nothing for externals and generated code. */
export function fileOf(module: Module | null | undefined): string | undefined {
  const file = module instanceof rspack.NormalModule ? module.resource.replace(/\?.*$/, '') : '';
  return path.isAbsolute(file) && !file.startsWith(OWN_FOLDER) ? file : undefined;
}

/** A script's code, as the loaders left it. */
export function codeOf(module: Module): string {
  return module.type.startsWith('javascript')
    ? String(module.originalSource()?.source() ?? '')
    : '';
}

/** The specifier that an external module stands for, which an alias may have changed. */
export function specifierOf(module: Module | null): string | undefined {
  if (!(module instanceof rspack.ExternalModule)) return undefined;
  return /"([^"]+)"/.exec(module.identifier())?.[1] ?? module.userRequest;
}

/** Who imports what from outside. Call it before modules are concatenated. */
export function collectImports(
  { modules, moduleGraph }: Compilation,
  isOptional: (module: Module) => boolean,
): Map<string, ImportUse[]> {
  const useOf = ([module, request]: [Module, string | undefined]): ImportUse => {
    // Behind a generated shim stand the files that called `require`.
    const callers = (): (string | undefined)[] =>
      moduleGraph.getIncomingConnections(module).map(({ originModule }) => fileOf(originModule));
    const file = fileOf(module) ?? callers().sort()[0];
    if (isOptional(module)) return { file, request, code: '', isOptional: true };
    return { file, request, code: codeOf(module) };
  };
  const imports = new Map<string, ImportUse[]>();
  for (const external of modules) {
    const specifier = specifierOf(external);
    if (!specifier) continue;
    const requests = new Map<Module, string | undefined>();
    for (const { originModule, dependency } of moduleGraph.getIncomingConnections(external)) {
      if (originModule) requests.set(originModule, dependency.request);
    }
    imports.set(specifier, [...(imports.get(specifier) ?? []), ...[...requests].map(useOf)]);
  }
  return imports;
}

/** The module that each entry starts from. */
export function entryModules(compilation: Compilation): Map<string, Module> {
  const modules = new Map<string, Module>();
  for (const [name, { dependencies }] of compilation.entries) {
    const last = dependencies.at(-1);
    const module = last && compilation.moduleGraph.getModule(last);
    if (module) modules.set(name, module);
  }
  return modules;
}

export function isScript(file: string): boolean {
  return /\.m?js$/.test(file) && !file.includes('.hot-update.');
}

/** An entry's own script. */
export function scriptOf(compilation: Compilation, entry: string): string | undefined {
  return [...(compilation.namedChunks.get(entry)?.files ?? [])].find(isScript);
}

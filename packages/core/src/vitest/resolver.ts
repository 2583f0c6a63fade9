import path from 'node:path';
import { type Diagnostic, type Env, EsmxError, packageNameOf } from '@esmx/import';
import satisfies from 'semver/functions/satisfies.js';
import { declaredDependencies, findPackage, readPackageJson } from '../module/packages.ts';
import { isSource, type Project } from '../project/project.ts';
import { diagnose } from './diagnostics.ts';
import { folderOf, type Module, ownersIn } from './folders.ts';

type Resolved = string | { id: string } | null;

/** Vite's own resolution. */
export type Resolve = (specifier: string, importer: string | undefined) => Promise<Resolved>;

interface Request {
  env: Env;
  resolve: Resolve;
  /** The module that imports, and its file. */
  owner: Module;
  importer: string | undefined;
}

/** One copy of these serves a whole test, even if no provider shares them. */
const SINGLE = ['react', 'react-dom', 'vue', '@esmx/core'];

function exportNames(module: Module, env: Env): string[] {
  return Object.keys(isSource(module) ? module.config.exports[env] : module.artifact[env].exports);
}

/** The specifier of the package that an export stands for, if it does. */
function packageOf(module: Module, name: string, env: Env): string | undefined {
  if (!isSource(module)) return module.artifact[env].exports[name]?.package && name;
  const source = module.config.exports[env][name];
  return source && 'package' in source ? source.package : undefined;
}

function versionIn(module: Module, name: string, env: Env): string | undefined {
  if (isSource(module)) return findPackage(module.root, name)?.version;
  const exported = Object.entries(module.artifact[env].exports);
  return exported.find(([each, item]) => item.package && packageNameOf(each) === name)?.[1].package
    ?.version;
}

function rangeIn(module: Module, name: string): string | undefined {
  return isSource(module)
    ? declaredDependencies(readPackageJson(module.root))[name]
    : module.artifact.server.ranges[name];
}

function aliasIn(module: Module, specifier: string, env: Env): string | undefined {
  if (!isSource(module)) return module.artifact[env].imports[specifier]?.from;
  const aliases = module.config.imports[env];
  return Object.hasOwn(aliases, specifier) ? aliases[specifier] : undefined;
}

function inside(module: Module): string {
  return path.join(module.root, 'package.json');
}

/** Links a module's imports as a site would, but to source files wherever there are any. */
export class Resolver {
  readonly artifactFolders: string[];
  readonly #project: Project;
  readonly #tested: Module;
  readonly #ownerOf: (file: string) => Module | undefined;

  constructor(project: Project) {
    this.artifactFolders = project.filter((module) => !isSource(module)).map(folderOf);
    this.#project = project;
    this.#tested = project[0] as Module;
    this.#ownerOf = ownersIn(project);
  }

  async resolve(
    specifier: string,
    importer: string | undefined,
    env: Env,
    resolve: Resolve,
  ): Promise<Resolved> {
    if (!/^[\w@][^:]*$/.test(specifier)) return null;
    const owner = this.#ownerOf(importer ?? '') ?? this.#tested;
    const request = { env, resolve, owner, importer };
    const wanted = aliasIn(owner, specifier, env) ?? specifier;
    const prefix = packageNameOf(wanted);
    const supplier = this.#project.find(({ name }) => name === prefix);
    if (supplier) return this.#export(supplier, wanted.slice(prefix.length + 1), request);

    const found = (await this.#shared(wanted, request)) ?? (await resolve(wanted, importer));
    if (found || wanted === prefix || findPackage(owner.root, prefix)) return found;
    const linked = this.#project.map(({ name }) => name);
    throw refusal(diagnose.missingModule(prefix, linked), request);
  }

  async #export(supplier: Module, name: string, request: Request): Promise<Resolved> {
    const { env, resolve, owner } = request;
    const offered = exportNames(supplier, env);
    if (offered.includes(name)) return this.#open(supplier, name, request);
    const isOwnFile = supplier === owner && name.startsWith('src/');
    const own = isOwnFile && (await resolve(`./${name}`, inside(owner)));
    if (own) return own;
    const isOpposite = exportNames(supplier, env === 'client' ? 'server' : 'client').includes(name);
    const problem = isOpposite
      ? diagnose.wrongSide(supplier.name, name, env)
      : diagnose.missingExport(supplier.name, name, offered);
    throw refusal(problem, request);
  }

  async #open(supplier: Module, name: string, request: Request): Promise<Resolved> {
    const { env, resolve } = request;
    const specifier = packageOf(supplier, name, env);
    if (specifier && this.#hasSame(supplier, packageNameOf(specifier), env)) {
      return resolve(specifier, inside(this.#tested));
    }
    if (isSource(supplier)) {
      const source = supplier.config.exports[env][name];
      return resolve(
        source && 'file' in source ? source.file : (specifier ?? name),
        inside(supplier),
      );
    }
    const { exports, chunks } = supplier.artifact[env];
    const file = chunks[exports[name]?.chunk ?? '']?.js[0];
    return file ? `${folderOf(supplier)}/${env}/${file}` : null;
  }

  /** The tested module's own copy comes first, as that is the one that its testing library has. */
  async #shared(specifier: string, request: Request): Promise<Resolved> {
    const { env, resolve, owner } = request;
    const name = packageNameOf(specifier);
    const providers = this.#project.filter((module) =>
      exportNames(module, env).some(
        (each) => packageNameOf(each) === name && packageOf(module, each, env),
      ),
    );
    if (providers.length === 0 && !SINGLE.includes(name)) return null;
    const fits = (module: Module): boolean =>
      satisfies(versionIn(module, name, env) ?? '', rangeIn(owner, name) ?? '*');
    const supplier = providers.find(fits) ?? providers[0] ?? owner;
    const isOurs = owner === this.#tested && findPackage(owner.root, name);
    if (isOurs || this.#hasSame(supplier, name, env))
      return resolve(specifier, inside(this.#tested));
    return this.#open(supplier, specifier, request);
  }

  /** Whether the tested module has installed a package in the major that a supplier has. */
  #hasSame(supplier: Module, name: string, env: Env): boolean {
    const own = findPackage(this.#tested.root, name)?.version;
    const theirs = versionIn(supplier, name, env) ?? own;
    return own !== undefined && own.split('.')[0] === theirs?.split('.')[0];
  }
}

function refusal(problem: Diagnostic, { owner, importer }: Request): EsmxError {
  const file = importer && path.relative(owner.root, importer.replace(/\?.*/, ''));
  return new EsmxError({ ...problem, module: owner.name, file });
}

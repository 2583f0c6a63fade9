import {
  cpSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { type Diagnostic, packageNameOf } from '@esmx/import';
import { digest } from '../disk/digest.ts';
import { remove } from '../disk/folders.ts';
import type { ModuleConfig } from '../module/module-config.ts';
import { diagnose } from './diagnostics.ts';
import { fileExports } from './emit.ts';
import { type Aliases, selfAliases } from './tsconfig.ts';
import { readTypesPackage, typesNameOf, writeTypesPackage } from './types-package.ts';

/** The declarations of a module that a consumer links. */
export interface Supplier {
  name: string;
  folder: string;
  isPrebuilt: boolean;
}

/** Puts the types of one name at a path in node_modules/@types, unless they are there. */
type Place = (at: string) => void;

function isLink(at: string): boolean {
  return lstatSync(at, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
}

function isOurs(at: string): boolean {
  return readTypesPackage(at) !== undefined || (isLink(at) && !existsSync(at));
}

/** Through a link, declarations find packages from their own folder: each module gets its own Vue. */
function linkTo(folder: string): Place {
  return (at) => {
    const from = realpathSync(path.dirname(at));
    if (isLink(at) && path.resolve(from, readlinkSync(at)) === folder) return;
    remove(at);
    // A junction needs no privilege on Windows. Elsewhere the type is ignored.
    symlinkSync(path.relative(from, folder), at, 'junction');
  };
}

function copyOf(folder: string): Place {
  return (at) => {
    if (!isLink(at) && readTypesPackage(at)?.esmx.hash === readTypesPackage(folder)?.esmx.hash)
      return;
    remove(at);
    cpSync(folder, at, { recursive: true });
  };
}

/** A package that only points at files elsewhere, as `typesVersions` may and `exports` may not. */
function redirect(name: string, aliases: Aliases): Place {
  return (at) => {
    const paths = Object.entries(aliases).map(([subpath, files]) => [
      subpath || 'index.d.ts',
      files.map((file) => path.relative(at, file).replaceAll(path.sep, '/')),
    ]);
    const esmx = { hash: digest(JSON.stringify(paths)), imports: [] };
    if (!isLink(at) && readTypesPackage(at)?.esmx.hash === esmx.hash) return;
    remove(at);
    const typesVersions = { '*': Object.fromEntries(paths) };
    writeTypesPackage(at, {
      name: typesNameOf(name),
      version: '0.0.0',
      types: 'index.d.ts',
      typesVersions,
      esmx,
    });
  };
}

/** The specifiers that `modules.imports` gives to other modules' files, by package name. */
function importAliases(
  { imports, root }: ModuleConfig,
  suppliers: Supplier[],
): Map<string, Aliases> {
  const all = new Map<string, Aliases>();
  for (const [specifier, from] of Object.entries({ ...imports.server, ...imports.client })) {
    const supplier = suppliers.find(({ name }) => name === packageNameOf(from));
    const file =
      supplier &&
      readTypesPackage(supplier.folder)?.exports?.[`.${from.slice(supplier.name.length)}`];
    if (!supplier || !file) continue;
    const name = packageNameOf(specifier);
    all.set(name, {
      ...all.get(name),
      [specifier.slice(name.length + 1)]: [
        path.join(root, 'node_modules', typesNameOf(supplier.name), file),
      ],
    });
  }
  return all;
}

function place(root: string, wanted: Map<string, Place>): string[] {
  const modules = path.join(root, 'node_modules');
  const folder = path.join(modules, '@types');
  const places = new Map(
    [...wanted.keys()].map((name) => [path.join(modules, typesNameOf(name)), name]),
  );
  for (const entry of existsSync(folder) ? readdirSync(folder) : []) {
    const at = path.join(folder, entry);
    if (!places.has(at) && isOurs(at)) remove(at);
  }
  if (places.size > 0) mkdirSync(folder, { recursive: true });
  const taken: string[] = [];
  for (const [at, name] of places) {
    if (existsSync(path.join(at, 'package.json')) && !isOurs(at)) taken.push(name);
    else wanted.get(name)?.(at);
  }
  return taken;
}

/** Makes TypeScript find a module's suppliers, and the module itself, with no setting of its own. */
export function linkTypes(consumer: ModuleConfig, suppliers: Supplier[]): Diagnostic[] {
  const { name: own, root } = consumer;
  const wanted = new Map<string, Place>();
  for (const [name, aliases] of importAliases(consumer, suppliers))
    wanted.set(name, redirect(name, aliases));
  for (const { name, folder, isPrebuilt } of suppliers) {
    // An artifact has no links of its own, so one that needs other modules must sit among ours.
    const needsOthers = readTypesPackage(folder)?.esmx.imports.some((imported) =>
      suppliers.some((other) => other.name === imported),
    );
    wanted.set(name, isPrebuilt && needsOthers ? copyOf(folder) : linkTo(folder));
  }
  wanted.set(own, redirect(own, selfAliases(root, fileExports(consumer))));
  return place(root, wanted).map((name) =>
    diagnose.typesTaken(own, name, path.join(root, 'node_modules', typesNameOf(name))),
  );
}

export function unlinkTypes(root: string): void {
  place(root, new Map());
}

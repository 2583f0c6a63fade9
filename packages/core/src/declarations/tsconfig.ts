import { existsSync } from 'node:fs';
import path from 'node:path';
import { createPathsMatcher, parseTsconfig } from 'get-tsconfig';
import { tsconfigOfSources } from '../module/conventions/tsconfig.ts';
import type { Compiler } from './compiler.ts';

/** How a module's own files are named by other than a relative path. */
export type Aliases = Record<string, string[]>;

export interface EmitConfig {
  /** The content of a tsconfig.json that works from any folder. */
  json: object;
  /** The module's own settings, those that it extends included. */
  own: object;
  /** The paths that a specifier may stand for, by the module's aliases. */
  unalias(specifier: string): string[];
}

/** Beside the written tsconfig.json: the scripts of .vue files, laid out as in the module. */
export const VUE_FOLDER = 'vue';

/** What an import's ending may stand for. Of patterns with one prefix, the first to match holds. */
const SOURCE_ENDINGS = {
  '.ts': ['.ts'],
  '.tsx': ['.tsx'],
  '.js': ['.ts', '.tsx', '.d.ts', '.js'],
  '.json': ['.json'],
  '': ['.ts', '.tsx', '/index.ts', '/index.tsx', '', '.js', '.jsx'],
};

/** A module may import itself by name. */
export function selfAliases(root: string, exports: Record<string, string>): Aliases {
  const named = Object.entries(exports).map(([name, file]) => [name, [file]]);
  // Inside @types, TypeScript tries no extension but .d.ts unless it is spelled out.
  const sources = Object.entries(SOURCE_ENDINGS).map(([written, endings]) => [
    `src/*${written}`,
    endings.map((ending) => path.join(root, 'src', `*${ending}`)),
  ]);
  return Object.fromEntries([...named, ...sources]);
}

export function unaliasBy(
  tsconfig: string,
  baseUrl: string | undefined,
  paths: Aliases,
): EmitConfig['unalias'] {
  const match = createPathsMatcher({
    path: tsconfig,
    config: { compilerOptions: { baseUrl, paths } },
  });
  return (specifier) => match?.(specifier) ?? [];
}

/** Where a compiler that runs in `work` writes the declaration file that belongs beside a source. */
export function writtenIn(work: string, declaration: string): string {
  return path.join(work, 'out', declaration.slice(path.parse(declaration).root.length));
}

/** The module's own settings, changed to write the declarations of its exports and nothing else. */
export function emitConfig(
  { name, root }: { name: string; root: string },
  exports: Record<string, string>,
  compiler: Compiler,
): EmitConfig {
  const file = tsconfigOfSources(root);
  const own = existsSync(file) ? parseTsconfig(file) : undefined;
  const options = own?.compilerOptions ?? {};
  const matchOwn = own && createPathsMatcher({ path: file, config: own });
  const paths: Aliases = {};
  // Matching a pattern against itself gives its targets as absolute paths, with the star kept.
  for (const pattern of Object.keys(options.paths ?? {}))
    paths[pattern] = matchOwn?.(pattern) ?? [];
  for (const [subpath, targets] of Object.entries(selfAliases(root, exports))) {
    paths[`${name}/${subpath}`] = targets;
  }
  const baseUrl = options.baseUrl && path.resolve(root, options.baseUrl);

  const withScripts = (target: string): string[] =>
    compiler.vueScripts && target.startsWith(root)
      ? [target, `\${configDir}/${VUE_FOLDER}/${path.relative(root, target)}`]
      : [target];
  const isRead = (source: string): boolean => !(compiler.vueScripts && source.endsWith('.vue'));

  const compilerOptions = {
    // A module may have no tsconfig.json.
    target: options.target ?? 'esnext',
    jsx: options.jsx ?? 'react-jsx',
    strict: own?.compilerOptions ? undefined : true,
    // Imports are found as the bundler finds them.
    module: 'esnext',
    moduleResolution: 'bundler',
    allowImportingTsExtensions: true,
    allowJs: !options.isolatedDeclarations,
    resolveJsonModule: true,
    paths: Object.fromEntries(
      Object.entries(paths).map(([pattern, all]) => [pattern, all.flatMap(withScripts)]),
    ),
    rootDirs: compiler.vueScripts && [root, VUE_FOLDER],
    noCheck: compiler.hasNoCheck || undefined,
    skipLibCheck: true,
    declaration: true,
    emitDeclarationOnly: true,
    declarationMap: false,
    noEmit: false,
    noEmitOnError: false,
    composite: false,
    incremental: false,
    tsBuildInfoFile: null,
    newLine: 'lf',
    // With a nearer root, the declarations of a file outside it would be written next to that file.
    rootDir: path.parse(root).root,
    declarationDir: 'out',
  };
  return {
    own: options,
    json: {
      extends: own && file,
      compilerOptions,
      files: [...new Set(Object.values(exports))].filter(isRead),
      include: [
        ...['*.d.ts', 'src/**/*.d.ts', 'types/**/*.d.ts'].map((each) => path.join(root, each)),
        `${VUE_FOLDER}/**/*`,
      ],
      exclude: [],
    },
    unalias: unaliasBy(file, baseUrl, paths),
  };
}

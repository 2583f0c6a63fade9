import { findPostcssConfig } from './postcss.ts';
import { listPublicFolder } from './public-folder.ts';
import { type CompilerSettings, readTsconfig } from './tsconfig.ts';
import { envFiles, readVariables } from './variables.ts';

/** What a module asks of every builder by the files that it has, with no option. */
export interface Conventions extends CompilerSettings {
  /** Those that code may hold: `VITE_*`, `PUBLIC_*` and `REACT_APP_*`. */
  readonly variables: Readonly<Record<string, string>>;
  /** The path of the PostCSS configuration. */
  readonly postcss: string | undefined;
  /** The files of `public/`. Core puts them in the artifact; a builder rewrites the URLs to them. */
  readonly publicFiles: readonly string[];
}

export function readConventions(
  root: string,
  mode: string,
  env: Readonly<NodeJS.ProcessEnv>,
): Conventions {
  return {
    ...readTsconfig(root).settings,
    variables: readVariables(root, mode, env),
    postcss: findPostcssConfig(root),
    publicFiles: listPublicFolder(root).names,
  };
}

/** The files and folders, there or not, that they come from, besides `postcssPlaces`. */
export function conventionFiles(root: string, mode: string): string[] {
  return [...envFiles(root, mode), ...readTsconfig(root).files, ...listPublicFolder(root).folders];
}

import { existsSync } from 'node:fs';
import path from 'node:path';
import { parseTsconfig, type TsConfigJsonResolved } from 'get-tsconfig';

/** What a module's tsconfig.json says about the code that its source becomes. */
export interface CompilerSettings {
  jsxImportSource?: string;
  experimentalDecorators?: boolean;
}

function parse(file: string, cache: Map<string, string>): TsConfigJsonResolved {
  try {
    return existsSync(file) ? parseTsconfig(file, cache) : {};
  } catch {
    // The bundler reads it too, and says better what is wrong.
    return {};
  }
}

/** Vite's templates keep the settings in files that tsconfig.json only refers to. */
function partsOf({ references = [] }: TsConfigJsonResolved, root: string): string[] {
  return references
    .map((reference) => path.resolve(root, reference.path))
    .filter((part) => path.dirname(part) === root && part.endsWith('.json'));
}

/** The file whose settings hold for `src`, whether or not it is there. */
export function tsconfigOfSources(root: string): string {
  const file = path.join(root, 'tsconfig.json');
  const own = parse(file, new Map());
  const hasSources = (part: string): boolean =>
    parse(part, new Map()).include?.some((pattern) => /^(\.\/)?src\b/.test(pattern)) ?? false;
  return (own.files?.length === 0 && !own.include && partsOf(own, root).find(hasSources)) || file;
}

/** The module's settings, and the files that they came from. */
export function readTsconfig(root: string): { settings: CompilerSettings; files: string[] } {
  const file = path.join(root, 'tsconfig.json');
  const cache = new Map<string, string>();
  const own = parse(file, cache);
  const parts = partsOf(own, root);
  const all = [own, ...parts.map((part) => parse(part, cache))].map((each) => each.compilerOptions);
  const first = <Key extends keyof CompilerSettings>(key: Key): CompilerSettings[Key] =>
    all.find((options) => options?.[key] !== undefined)?.[key];
  // The parser tells which files it followed only by what it remembers.
  const read = [...cache.keys()].flatMap((key) => /^readFileSync:(.*):utf8$/.exec(key)?.[1] ?? []);
  return {
    settings: {
      jsxImportSource: first('jsxImportSource'),
      experimentalDecorators: first('experimentalDecorators'),
    },
    files: [file, ...read.map((each) => path.resolve(each))],
  };
}

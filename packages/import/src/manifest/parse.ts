import { diagnose, EsmxError } from '../diagnostics.ts';
import { isModuleName, isMountPath } from '../specifier.ts';
import { ENVS, MANIFEST_FORMAT, type Manifest } from './format.ts';

/** Says what is wrong with a value and where, or nothing if it is right. */
type Check = (value: unknown, at: string) => string | undefined;

function is(what: string, test: (value: unknown) => boolean): Check {
  return (value, at) => (test(value) ? undefined : `${at} is not ${what}`);
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function firstProblem<T>(items: T[], check: (item: T) => string | undefined): string | undefined {
  for (const item of items) {
    const problem = check(item);
    if (problem) return problem;
  }
  return undefined;
}

const text = is('text', (value) => typeof value === 'string');
const count = is('a count', (value) => Number.isSafeInteger(value) && (value as number) >= 0);
const flag = is('true or false', (value) => typeof value === 'boolean');
const texts = is(
  'a list of texts',
  (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
);

function optional(check: Check): Check {
  return (value, at) => (value === undefined ? undefined : check(value, at));
}

function record(check: Check): Check {
  return (value, at) =>
    isRecord(value)
      ? firstProblem(Object.keys(value), (key) => check(value[key], `${at}["${key}"]`))
      : `${at} is not an object`;
}

function shape(fields: Record<string, Check>): Check {
  return (value, at) =>
    isRecord(value)
      ? firstProblem(Object.entries(fields), ([key, check]) => check(value[key], `${at}.${key}`))
      : `${at} is not an object`;
}

const packageShape = shape({ name: text, version: text });
const importsShape = record(
  shape({
    names: record(text),
    importer: text,
    lazy: optional(flag),
    from: optional(text),
    implied: optional(flag),
  }),
);
const chunksShape = record(
  shape({ js: texts, css: texts, assets: texts, imports: texts, parent: optional(text) }),
);
const subpathsShape = shape({
  packages: record(packageShape),
  paths: record(
    shape({
      file: text,
      names: texts,
      reexports: optional(texts),
      chunks: texts,
      lazyChunks: optional(texts),
      lazyImports: optional(texts),
    }),
  ),
  aliases: record(text),
  leftOut: record(text),
  chunks: chunksShape,
  imports: importsShape,
});

const checkShape = shape({
  format: count,
  name: is('a package name', (value) => typeof value === 'string' && isModuleName(value)),
  version: text,
  env: is('"client" or "server"', (value) => ENVS.some((env) => env === value)),
  hash: text,
  links: record(text),
  ranges: record(text),
  entry: optional(text),
  basePlaceholder: optional(text),
  checkPaths: optional(texts),
  readsReleases: optional(flag),
  mount: optional(
    shape({ path: is('a path of plain segments', isMountPath), label: text, export: text }),
  ),
  exports: record(
    shape({
      chunk: text,
      names: texts,
      reexports: optional(texts),
      package: optional(packageShape),
      implied: optional(flag),
    }),
  ),
  imports: importsShape,
  subpaths: optional(subpathsShape),
  bundled: record(shape({ version: text, bytes: count })),
  chunks: chunksShape,
  marks: optional(record(texts)),
  public: optional(record(text)),
  files: record(
    shape({
      size: count,
      integrity: is('an integrity hash', (value) => /^sha\d{3}-[\w+/=]+$/.test(String(value))),
      immutable: flag,
    }),
  ),
});

/** Colons and backslashes are refused because Windows reads them as drives and separators. */
function staysInFolder(file: string): boolean {
  return !/[\\:\0]/.test(file) && file.split('/').every((part) => !/^\.{0,2}$/.test(part));
}

function filesNamedIn({ chunks, subpaths, public: served }: Manifest): string[] {
  return [
    ...[chunks, subpaths?.chunks ?? {}]
      .flatMap((each) => Object.values(each))
      .flatMap(({ js, css, assets }) => [...js, ...css, ...assets]),
    ...Object.values(subpaths?.paths ?? {}).map(({ file }) => file),
    ...Object.values(served ?? {}),
  ];
}

function checkReferences(manifest: Manifest): string | undefined {
  const { entry, exports, chunks, files, subpaths } = manifest;
  const entries = [...(entry ? [entry] : []), ...Object.values(exports).map(({ chunk }) => chunk)];
  return (
    firstProblem(Object.keys(files), (file) =>
      staysInFolder(file) ? undefined : `the file "${file}" lies outside its folder`,
    ) ??
    firstProblem(entries, (id) =>
      Object.hasOwn(chunks, id) && chunks[id]?.js.length
        ? undefined
        : `the chunk "${id}" is missing or has no file`,
    ) ??
    firstProblem(
      Object.values(subpaths?.paths ?? {}).flatMap((path) => path.chunks),
      (id) =>
        Object.hasOwn(subpaths?.chunks ?? {}, id) ? undefined : `the chunk "${id}" is missing`,
    ) ??
    firstProblem(filesNamedIn(manifest), (file) =>
      Object.hasOwn(files, file) ? undefined : `the file "${file}" is not listed`,
    )
  );
}

/** Reads a manifest's text. `file` is named in the `EsmxError` that a bad one throws. */
export function parseManifest(source: string, file: string): Manifest {
  let value: unknown;
  try {
    value = JSON.parse(source.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new EsmxError(diagnose.badManifest(file, (error as Error).message));
  }
  if (isRecord(value) && typeof value.format === 'number' && value.format > MANIFEST_FORMAT) {
    throw new EsmxError(diagnose.newerManifest(file, value.format, MANIFEST_FORMAT));
  }
  const problem = checkShape(value, 'manifest') ?? checkReferences(value as Manifest);
  if (problem) throw new EsmxError(diagnose.badManifest(file, problem));
  return value as Manifest;
}

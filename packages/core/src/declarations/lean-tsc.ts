// A program of its own, in place of the tsc or vue-tsc of TypeScript 5 and 6. It prints and writes
// as they do, but only the declarations that the exports reach, from only the libraries that those
// depend on.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type TS from '@typescript/typescript6';
import { gatherDeclarations } from './gather.ts';
import { HeldLibraries } from './held-libraries.ts';
import { unaliasBy, writtenIn } from './tsconfig.ts';

type CreateProgram = (options: TS.CreateProgramOptions) => TS.Program;

const [typescript = '', vueTsc = '', , work = ''] = process.argv.slice(2);
const require = createRequire(path.join(vueTsc || typescript, 'package.json'));
const ts: typeof TS = require(typescript);

const tsconfig = path.join(work, 'tsconfig.json').replaceAll(path.sep, '/');
const { config } = ts.readConfigFile(tsconfig, ts.sys.readFile);
const parsed = ts.parseJsonConfigFileContent(config, ts.sys, work, undefined, tsconfig);
const options = { ...parsed.options, allowNonTsExtensions: true };
const libraries = new HeldLibraries(ts);

/** It keeps each file parsed and bound for the programs that follow. */
function createHost(): TS.CompilerHost {
  const host = ts.createCompilerHost(options);
  const cache = ts.createModuleResolutionCache(work, host.getCanonicalFileName, options);
  const files = new Map<string, TS.SourceFile | undefined>();
  return {
    ...host,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
    getModuleResolutionCache: () => cache,
    getSourceFile(name, ...rest) {
      if (!files.has(name)) files.set(name, host.getSourceFile(name, ...rest));
      return files.get(name);
    },
    resolveModuleNameLiterals: (specifiers, from, reference, _, file) =>
      specifiers.map((specifier) => {
        const mode = ts.getModeForUsageLocation(file, specifier, options);
        return ts.resolveModuleName(specifier.text, from, options, host, cache, reference, mode);
      }),
  };
}

const createHolding: CreateProgram = (given) => {
  const host = given.host as Required<TS.CompilerHost>;
  const resolveModuleNameLiterals: typeof host.resolveModuleNameLiterals = (all, from, ...rest) =>
    host.resolveModuleNameLiterals(all, from, ...rest).map((found, at) => {
      const isHeld =
        found.resolvedModule?.isExternalLibraryImport &&
        !from.includes('/node_modules/') &&
        libraries.holds(all[at] as TS.StringLiteralLike);
      return isHeld ? { resolvedModule: undefined } : found;
    });
  return ts.createProgram({ ...given, host: { ...host, resolveModuleNameLiterals } });
};

function withVue(create: CreateProgram): CreateProgram {
  const vue = require('@vue/language-core');
  const { vueOptions } = vue.createParsedCommandLine(ts, ts.sys, tsconfig);
  const plugin = vue.createVueLanguagePlugin(ts, options, vueOptions, (id: string) => id);
  return require('@volar/typescript').proxyCreateProgram(ts, create, () => [plugin]);
}

function emitReached(program: TS.Program): TS.Diagnostic[] {
  const problems: TS.Diagnostic[] = [];
  const emit = (declaration: string, source: string): string => {
    const [file, written] = [program.getSourceFile(source), writtenIn(work, declaration)];
    const write: TS.WriteFileCallback = (_, text) => {
      mkdirSync(path.dirname(written), { recursive: true });
      writeFileSync(written, text);
    };
    rmSync(written, { force: true });
    if (file) problems.push(...program.emit(file, write, undefined, true).diagnostics);
    return written;
  };
  const unalias = unaliasBy(tsconfig, options.baseUrl, options.paths ?? {});
  gatherDeclarations({ ...config.files }, emit, unalias);
  return problems;
}

const [host, create] = [createHost(), vueTsc ? withVue(createHolding) : createHolding];
let program: TS.Program;
let problems: TS.Diagnostic[];
do {
  program = create({ rootNames: parsed.fileNames, options, host });
  problems = emitReached(program);
} while (libraries.admitFor(program));

const all = [...parsed.errors, ...program.getSyntacticDiagnostics(), ...problems];
const read = program.getSourceFiles().map(({ fileName }) => fileName);
console.log(ts.formatDiagnostics(all, host) + read.join('\n'));

import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { findPackage } from '@esmx/core/builder';
import type { rspack } from '@esmx/rspack';

interface SfcCompiler {
  compileScript(descriptor: { filename: string }, options: object): { deps?: string[] };
  registerTS(load: () => unknown): void;
}

const fs = {
  fileExists: (file: string): boolean => existsSync(file) && statSync(file).isFile(),
  readFile: (file: string): string => readFileSync(file, 'utf8'),
  realpath: (file: string): string => realpathSync(file),
};

/** By component, the files that its props' types came from. */
const typeFiles = new Map<string, string[]>();

/** Those files shape the bundle, yet the loader follows them only while it watches. */
export function typeFilesAsInputs(compiler: InstanceType<typeof rspack.Compiler>): void {
  compiler.hooks.afterCompile.tap('esmx-vue-types', ({ fileDependencies }) => {
    if (compiler.watchMode) return;
    const read = [...fileDependencies].flatMap((file) => typeFiles.get(file) ?? []);
    // Not other modules' declarations: those are written during the build, and would count as changed.
    fileDependencies.addAll(read.filter((file) => !/[\\/]node_modules[\\/]/.test(file)));
  });
}

/**
 * The compiler of a module's own Vue 3. To follow imported prop types it asks TypeScript for files
 * and paths, which TypeScript 7 has no API for, so it gets our files and an older one if installed.
 */
export function sfcCompiler(root: string): SfcCompiler {
  const require = createRequire(path.join(root, 'package.json'));
  const compiler = require('vue/compiler-sfc') as SfcCompiler;
  const classic = ['typescript', '@typescript/typescript6'].find(
    (name) => Number.parseInt(findPackage(root, name)?.version ?? '', 10) < 7,
  );
  compiler.registerTS(() => classic && require(classic));
  return {
    ...compiler,
    compileScript(descriptor, options) {
      const script = compiler.compileScript(descriptor, { fs, ...options });
      const { filename } = descriptor;
      // Vue remembers what it has resolved, so a second compile of a file may list fewer.
      const all = new Set([...(typeFiles.get(filename) ?? []), ...(script.deps ?? [])]);
      typeFiles.set(filename, [...all]);
      return script;
    },
  };
}

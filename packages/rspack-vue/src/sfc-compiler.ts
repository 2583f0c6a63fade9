import { existsSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { findPackage } from '@esmx/core/builder';

interface SfcCompiler {
  compileScript(descriptor: unknown, options: object): unknown;
  registerTS(load: () => unknown): void;
}

const fs = {
  fileExists: (file: string): boolean => existsSync(file) && statSync(file).isFile(),
  readFile: (file: string): string => readFileSync(file, 'utf8'),
  realpath: (file: string): string => realpathSync(file),
};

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
    compileScript: (descriptor, options) => compiler.compileScript(descriptor, { fs, ...options }),
  };
}

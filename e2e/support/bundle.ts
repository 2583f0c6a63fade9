import { promisify } from 'node:util';
import { type Configuration, rspack } from '@rspack/core';

/** Bundles a small fixture as ES modules with Rspack alone, and gives the source files it took. */
export async function bundle(config: Configuration): Promise<string[]> {
  const compiler = rspack({
    devtool: false,
    ...config,
    output: { module: true, library: { type: 'module' }, filename: '[name].mjs', ...config.output },
  });
  const stats = await promisify(compiler.run.bind(compiler))();
  const files = [...stats.compilation.fileDependencies];
  const problems = stats.hasErrors() && stats.toString('errors-only');
  await promisify(compiler.close.bind(compiler))();
  if (problems) throw new Error(problems);
  return files;
}

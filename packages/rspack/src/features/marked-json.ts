import fs from 'node:fs';
import path from 'node:path';
import { findPackage, readPackageJson } from '@esmx/core/builder';
import type { Compiler, InputFileSystem } from '@rspack/core';
import type { Feature } from '../target.ts';

const MARK = Buffer.from('\uFEFF');

function isMarked(content: Buffer): boolean {
  return MARK.equals(content.subarray(0, MARK.length));
}

/** The module's own, those above it, and those of its dependencies. */
function packageFiles(root: string): string[] {
  const { dependencies, devDependencies } = readPackageJson(root);
  const folders = Object.keys({ ...dependencies, ...devDependencies }).flatMap(
    (name) => findPackage(root, name)?.folder ?? [],
  );
  for (let above = root; !folders.includes(above); above = path.dirname(above)) folders.push(above);
  return folders.map((folder) => path.join(folder, 'package.json')).filter(fs.existsSync);
}

/**
 * Node and npm read a package.json that begins with a byte-order mark, but Rspack's resolver does
 * not. Reading through JavaScript is slow, so only a project that has such a file does it.
 */
export const markedJson: Feature = (config, { esmx }) => {
  if (!packageFiles(esmx.root).some((file) => isMarked(fs.readFileSync(file)))) return;
  config.experiments = { ...config.experiments, useInputFileSystem: [/package\.json$/] };
  config.plugins.push((compiler: Compiler) => {
    const inner = compiler.inputFileSystem as InputFileSystem;
    const readFile = (file: string, ...rest: unknown[]): void => {
      if (!file.endsWith('package.json')) Reflect.apply(inner.readFile, inner, [file, ...rest]);
      else {
        const done = rest.at(-1) as (error: Error | null, content?: Buffer) => void;
        fs.readFile(file, (error, content) =>
          done(error, content && isMarked(content) ? content.subarray(MARK.length) : content),
        );
      }
    };
    compiler.inputFileSystem = Object.assign(Object.create(inner), { readFile });
  });
};

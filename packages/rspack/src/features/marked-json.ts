import { isUtf8 } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { findPackage, readPackageJson } from '@esmx/core/builder';
import type { Compiler, InputFileSystem } from '@rspack/core';
import type { Feature } from '../target.ts';

const MARK = Buffer.from('\uFEFF');

function needsMending(content: Buffer): boolean {
  return MARK.equals(content.subarray(0, MARK.length)) || !isUtf8(content);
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
 * Node and npm read a package.json with a byte-order mark or in a legacy encoding, but Rspack's
 * resolver does not. Reading through JavaScript is slow, so only a project with such a file does it.
 */
export const markedJson: Feature = (config, { esmx }) => {
  if (!packageFiles(esmx.root).some((file) => needsMending(fs.readFileSync(file)))) return;
  config.experiments = { ...config.experiments, useInputFileSystem: [/package\.json$/] };
  config.plugins.push((compiler: Compiler) => {
    const inner = compiler.inputFileSystem as InputFileSystem;
    const readFile = (file: string, ...rest: unknown[]): void => {
      if (!file.endsWith('package.json')) Reflect.apply(inner.readFile, inner, [file, ...rest]);
      else {
        const done = rest.at(-1) as (error: Error | null, content?: Buffer) => void;
        fs.readFile(file, (error, content) =>
          done(error, content && Buffer.from(new TextDecoder().decode(content))),
        );
      }
    };
    compiler.inputFileSystem = Object.assign(Object.create(inner), { readFile });
  });
};

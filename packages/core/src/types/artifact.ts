import { cpSync } from 'node:fs';
import path from 'node:path';
import { emittedFolder } from './emit.ts';
import { readTypesPackage } from './types-package.ts';

/** Whether an artifact holds the module's newest declarations, or none if it has none. */
export function hasNewestTypes(root: string, artifact: string): boolean {
  const [own, newest] = [path.join(artifact, 'types'), emittedFolder(root)].map(readTypesPackage);
  return own?.esmx.hash === newest?.esmx.hash;
}

export function addTypes(root: string, artifact: string): void {
  if (!readTypesPackage(emittedFolder(root))) return;
  cpSync(emittedFolder(root), path.join(artifact, 'types'), { recursive: true });
}

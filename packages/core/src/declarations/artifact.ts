import { cpSync } from 'node:fs';
import path from 'node:path';
import { isArtifact } from '../site/artifact.ts';
import { emittedFolder } from './emit.ts';
import { readTypesPackage } from './types-package.ts';

/** Where an artifact has its declarations. A provider's `dev` build shares those around it. */
export function typesIn(artifact: string): string {
  const above = path.dirname(artifact);
  const isInner = path.basename(artifact) === 'dev' && isArtifact(above);
  return path.join(isInner ? above : artifact, 'types');
}

/** Whether an artifact holds the module's newest declarations, or none if it has none. */
export function hasNewestTypes(root: string, artifact: string): boolean {
  const [own, newest] = [typesIn(artifact), emittedFolder(root)].map(readTypesPackage);
  return own?.esmx.hash === newest?.esmx.hash;
}

export function addTypes(root: string, artifact: string): void {
  if (!readTypesPackage(emittedFolder(root))) return;
  cpSync(emittedFolder(root), typesIn(artifact), { recursive: true });
}

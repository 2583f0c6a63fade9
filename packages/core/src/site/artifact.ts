import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import {
  type Env,
  EsmxError,
  type Manifest,
  type ModuleManifests,
  parseManifest,
} from '@esmx/import';
import { decodeText } from '../disk/json-file.ts';
import { diagnose } from '../report/diagnostics.ts';

/** A built module on this disk: `folder` holds `client/` and `server/`. */
export interface Artifact extends ModuleManifests {
  folder: string;
  /** A copy of a release, so that whatever is installed around its folder is not meant for it. */
  isStored?: boolean;
}

export function manifestPath(folder: string, env: Env): string {
  return path.join(folder, env, 'manifest.json');
}

export function isArtifact(folder: string): boolean {
  return existsSync(manifestPath(folder, 'server'));
}

export function readManifest(folder: string, env: Env): Manifest {
  const file = manifestPath(folder, env);
  if (!existsSync(file)) throw new EsmxError(diagnose.notBuilt(file));
  return parseManifest(decodeText(readFileSync(file)), file);
}

export function readArtifact(folder: string): Artifact {
  return { folder, server: readManifest(folder, 'server'), client: readManifest(folder, 'client') };
}

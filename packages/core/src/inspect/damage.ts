import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { type Diagnostic, ENVS } from '@esmx/import';
import { hasIntegrity } from '../disk/digest.ts';
import type { Artifact } from '../site/artifact.ts';
import { diagnose } from './diagnostics.ts';

function isIntact(file: string, integrity: string): boolean {
  return existsSync(file) && hasIntegrity(readFileSync(file), integrity);
}

/** Manifests that link say nothing of the files behind them, which a browser checks by their hash. */
export function damageIn(artifact: Artifact): Diagnostic[] {
  const files = ENVS.flatMap((env) =>
    Object.entries(artifact[env].files)
      .filter(
        ([name, { integrity }]) => !isIntact(path.join(artifact.folder, env, name), integrity),
      )
      .map(([name]) => `${env}/${name}`),
  );
  return files.length > 0
    ? [diagnose.damagedArtifact(artifact.server.name, artifact.folder, files)]
    : [];
}

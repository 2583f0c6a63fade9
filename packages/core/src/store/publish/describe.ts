import { createHash } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { ENVS, EsmxError } from '@esmx/import';
import { ENDINGS } from '../../http/file-cache.ts';
import type { Artifact } from '../../site/artifact.ts';
import { diagnose } from '../diagnostics.ts';
import { filesUnder } from '../disk.ts';
import { checkLimits, type Release, STORE_FORMAT, sha256 } from '../format.ts';

/** Development builds and declarations, which no manifest of the artifact lists. */
const EXTRAS = ['dev', 'types'];

/** The files that belong in a release, each with the integrity that a manifest gives it. */
async function listFiles(artifact: Artifact): Promise<Map<string, string | undefined>> {
  const present = new Set(await filesUnder(artifact.folder));
  const files = new Map<string, string | undefined>();
  for (const env of ENVS) {
    files.set(`${env}/manifest.json`, undefined);
    for (const [name, { integrity }] of Object.entries(artifact[env].files)) {
      const file = `${env}/${name}`;
      if (!present.has(file)) {
        throw new EsmxError(diagnose.badBuild(path.join(artifact.folder, file), 'is missing'));
      }
      for (const ending of [ENDINGS.br, ENDINGS.gzip]) {
        if (present.has(file + ending)) files.set(file + ending, undefined);
      }
      files.set(file, integrity);
    }
  }
  for (const file of present) {
    if (EXTRAS.some((folder) => file.startsWith(`${folder}/`))) files.set(file, undefined);
  }
  return files;
}

function matches(content: Buffer, integrity: string): boolean {
  const algorithm = integrity.slice(0, integrity.indexOf('-'));
  return `${algorithm}-${createHash(algorithm).update(content).digest('base64')}` === integrity;
}

/** The release that an artifact makes. Throws if a file is not the one that was built. */
export async function describeRelease(artifact: Artifact): Promise<Release> {
  const { name: module, version } = artifact.server;
  const listed = await listFiles(artifact);
  const names = [...listed.keys()].sort();
  const pathOf = (name: string): string => path.join(artifact.folder, name);
  checkLimits(
    module,
    await Promise.all(names.map(async (name) => [name, (await stat(pathOf(name))).size])),
  );

  const release: Release = { format: STORE_FORMAT, module, version, files: {}, public: {} };
  for (const name of names) {
    const content = await readFile(pathOf(name));
    const integrity = listed.get(name);
    if (integrity && !matches(content, integrity)) {
      throw new EsmxError(diagnose.badBuild(pathOf(name), 'has changed since it was built'));
    }
    release.files[name] = { size: content.length, sha256: sha256(content) };
  }
  for (const name of Object.keys(artifact.client.files).sort()) {
    release.public[name] = { immutable: artifact.client.files[name]?.immutable === true };
  }
  return release;
}

import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { ENVS, EsmxError } from '@esmx/import';
import { hasIntegrity, sha256 } from '../../disk/digest.ts';
import type { Artifact } from '../../site/artifact.ts';
import { ENDINGS } from '../../site/encodings.ts';
import { diagnose } from '../diagnostics.ts';
import { filesUnder } from '../disk.ts';
import { checkLimits, type Release, STORE_FORMAT } from '../format.ts';

/** Development builds, declarations and the browser's source maps, which no manifest lists. */
const EXTRAS = ['dev', 'types', 'maps'];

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
      const copies = [file + ENDINGS.br, file + ENDINGS.gzip].filter((copy) => present.has(copy));
      for (const copy of copies) files.set(copy, undefined);
      files.set(file, integrity);
    }
  }
  for (const file of present) {
    if (EXTRAS.some((folder) => file.startsWith(`${folder}/`))) files.set(file, undefined);
  }
  return files;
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
    if (integrity && !hasIntegrity(content, integrity)) {
      throw new EsmxError(diagnose.badBuild(pathOf(name), 'has changed since it was built'));
    }
    release.files[name] = { size: content.length, sha256: sha256(content) };
  }
  for (const name of Object.keys(artifact.client.files).sort()) {
    release.public[name] = { immutable: artifact.client.files[name]?.immutable === true };
  }
  return release;
}

import { mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { asIntegrity, sha256 } from '../disk/digest.ts';
import { inBatches } from '../disk/in-batches.ts';
import { publicFolder } from '../module/conventions/public-folder.ts';
import { manifestPath, readManifest } from '../site/artifact.ts';
import { placePublicFiles } from '../site/public-places.ts';

/** Copies the files of a module's `public/` into what its builder wrote, and lists them there. */
export async function addPublicFiles(
  root: string,
  names: readonly string[],
  artifact: string,
): Promise<void> {
  if (names.length === 0) return;
  const manifest = readManifest(artifact, 'client');
  const places = placePublicFiles(root, names, manifest);
  const added = new Map<string, (typeof manifest.files)[string]>();
  await inBatches(Object.entries(places), async ([name, place]) => {
    const content = await readFile(path.join(publicFolder(root), name));
    const target = path.join(artifact, 'client', place);
    await mkdir(path.dirname(target), { recursive: true });
    await writeFile(target, content);
    const integrity = asIntegrity(sha256(content));
    added.set(place, { size: content.length, integrity, immutable: false });
  });
  // In the order of their names, so that equal sources give equal manifests.
  const files = Object.fromEntries(Object.values(places).map((place) => [place, added.get(place)]));
  const hash = sha256(manifest.hash + JSON.stringify(files)).slice(0, 16);
  const whole = { ...manifest, hash, files: { ...manifest.files, ...files }, public: places };
  await writeFile(manifestPath(artifact, 'client'), `${JSON.stringify(whole, null, 2)}\n`);
}

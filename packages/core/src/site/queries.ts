import { existsSync } from 'node:fs';
import { copyFile, mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type ChunkRef,
  chunksNeededBy,
  createImportMap,
  type Env,
  encodePath,
  type ImportMap,
  packageNameOf,
} from '@esmx/import';
import { inBatches } from '../disk/in-batches.ts';
import { ENDINGS } from './encodings.ts';
import type { PublicFile } from './public-files.ts';
import type { Site } from './site.ts';

function folderUrl(site: Site, env: Env, module: string): string {
  return env === 'client' ? `/${module}/` : `${pathToFileURL(site.folderOf(module, env)).href}/`;
}

export function importMapOf(site: Site, env: Env): ImportMap {
  return createImportMap(site.composition, env, (module) => folderUrl(site, env, module));
}

/** Reads a specifier as the main module would, or else as any module's export or entry. */
function chunkOf({ composition, main }: Site, env: Env, specifier: string): ChunkRef | undefined {
  const imported = composition.resolutions[env].get(main)?.get(specifier);
  if (imported) return imported;
  const prefix = packageNameOf(specifier);
  const name = specifier.slice(prefix.length + 1);
  for (const [module, { [env]: manifest }] of composition.modules) {
    const entry = module === prefix && name === `src/entry.${env}` ? manifest.entry : undefined;
    const chunk = entry ?? manifest.exports[module === prefix ? name : specifier]?.chunk;
    const counts = module === prefix || manifest.exports[specifier]?.package;
    if (chunk && counts) return { module, chunk };
  }
  return undefined;
}

export function staticImportPaths(site: Site, env: Env, specifier: string): string[] | null {
  const root = chunkOf(site, env, specifier);
  if (!root) return null;
  const urls = [...chunksNeededBy(site.composition, env, [root])].flatMap(([chunk, { module }]) =>
    chunk.js.map((file) => folderUrl(site, env, module) + encodePath(file)),
  );
  return [...new Set(urls)];
}

async function copyPublicFile({ source }: PublicFile, target: string): Promise<void> {
  await mkdir(path.dirname(target), { recursive: true });
  if (typeof source !== 'string') return writeFile(target, source);
  for (const ending of Object.values(ENDINGS)) {
    if (!ending || existsSync(source + ending)) await copyFile(source + ending, target + ending);
  }
}

export async function copyPublicFiles({ files }: Site, folder: string): Promise<void> {
  await inBatches([...files], (file) =>
    copyPublicFile(file, path.join(folder, file.module, file.name)),
  );
  for (const [url, address] of files.atRoot) {
    const file = files.get(address);
    if (file) await copyPublicFile(file, path.join(folder, url));
  }
}

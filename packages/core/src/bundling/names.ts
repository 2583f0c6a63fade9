import path from 'node:path';
import { MOUNTS } from '@esmx/import';
import { relativeTo } from '../disk/folders.ts';

/** How manifests name a file: from the module's folder, with forward slashes. */
export function sourceName(root: string, file: string): string {
  return relativeTo(root, file.replace(/\?.*$/, '')).replaceAll(path.sep, '/');
}

/** Whether a name from `sourceName` is of the module's own code. */
export function isOwnSource(name: string): boolean {
  return !name.startsWith('../') && !path.isAbsolute(name) && !/(^|\/)node_modules\//.test(name);
}

export function isBare(request: string): boolean {
  return request === MOUNTS || /^[\w@][^!?:\\]*$/.test(request);
}

/** In an artifact, the browser's source maps. People copy `client` to a CDN as a whole. */
export const MAPS_FOLDER = 'maps';

/** The chunk of `entry.client` or `entry.server`. */
export const ENTRY_CHUNK = 'entry';

/** It is a file name too, so that all scripts lie in one folder. */
export function chunkNameOf(name: string): string {
  return name
    .replace(/^@/, '')
    .replace(/[^\w-]+/g, '-')
    .toLowerCase();
}

/** Gives each export a chunk name that no other has. */
export function chunkNamer(used: Iterable<string> = []): (name: string) => string {
  const taken = new Set([ENTRY_CHUNK, 'runtime', ...used]);
  return (name) => {
    let chunk = chunkNameOf(name);
    while (taken.has(chunk)) chunk += '_';
    taken.add(chunk);
    return chunk;
  };
}

/** A name as an `import` or `export` statement may spell it. */
export function exportName(name: string): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : JSON.stringify(name);
}

/** The files that pages show, which are public whichever side imports them. */
export const MEDIA =
  /\.(png|jpe?g|gif|svg|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|flac|vtt|pdf|webmanifest)$/i;

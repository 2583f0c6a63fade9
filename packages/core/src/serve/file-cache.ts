import { readFile, stat } from 'node:fs/promises';
import { ENDINGS, type Encoding } from '../site/encodings.ts';
import type { PublicFile } from '../site/public-files.ts';

/** A file in one encoding: its bytes, or for a large one, where to stream it from. */
export interface Variant {
  size: number;
  body: Buffer | string;
}

export type Variants = Partial<Record<Encoding, Variant>>;

const LARGEST_KEPT = 2 * 1024 * 1024;
const MOST_KEPT = 64 * 1024 * 1024;

/** Keyed by hash, so that a file which a deploy leaves unchanged stays in memory. */
const cache = new Map<string, Variants>();
let kept = 0;

function weightOf(variants: Variants): number {
  return Object.values(variants).reduce((sum, { body }) => sum + body.length, 0);
}

export function cachedVariants(file: PublicFile): Variants | undefined {
  if (typeof file.source === 'string') return cache.get(keyOf(file));
  return { identity: { size: file.size, body: file.source } };
}

/** A large file is remembered by its path, which is not the same in every release. */
function keyOf({ integrity, size, source }: PublicFile): string {
  return size > LARGEST_KEPT ? integrity + source : integrity;
}

async function readVariant(path: string, large: boolean): Promise<Variant | undefined> {
  try {
    if (large) return { size: (await stat(path)).size, body: path };
    const body = await readFile(path);
    return { size: body.length, body };
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

export async function loadVariants(file: PublicFile): Promise<Variants> {
  const variants: Variants = {};
  for (const [encoding, ending] of Object.entries(ENDINGS)) {
    const variant = await readVariant(file.source + ending, file.size > LARGEST_KEPT);
    if (variant) variants[encoding as Encoding] = variant;
  }
  if (variants.identity && !cache.has(keyOf(file))) {
    cache.set(keyOf(file), variants);
    kept += weightOf(variants);
    for (const [key, oldest] of cache) {
      if (kept <= MOST_KEPT) break;
      cache.delete(key);
      kept -= weightOf(oldest);
    }
  }
  return variants;
}

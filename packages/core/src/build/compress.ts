import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { partOf } from '@esmx/import';
import { inBatches } from '../disk/in-batches.ts';
import { readManifest } from '../site/artifact.ts';
import { ENDINGS } from '../site/encodings.ts';

/** Brotli's last level takes three times as long, for 2% of the size. */
const QUALITY = { usual: 10, best: 11 };

const COMPRESSIBLE = /\.(m?js|css|html|json|svg|txt|xml|wasm|ttf|otf|ico|webmanifest)$/i;

/**
 * Left to itself, Node only hands over the input, and comes back to the main thread before the work
 * and after each 16 kB of it. That thread is busy, so with these a file is done in one go.
 */
function inOneGo({ length }: Buffer, flush: number): { flush: number; chunkSize: number } {
  return { flush, chunkSize: Math.max(length, constants.Z_MIN_CHUNK) };
}

const compressors = {
  br: (content: Buffer, quality = QUALITY.usual) =>
    promisify(brotliCompress)(content, {
      ...inOneGo(content, constants.BROTLI_OPERATION_FINISH),
      params: {
        [constants.BROTLI_PARAM_QUALITY]: quality,
        [constants.BROTLI_PARAM_SIZE_HINT]: content.length,
      },
    }),
  gzip: (content: Buffer) =>
    promisify(gzip)(content, { ...inOneGo(content, constants.Z_FINISH), level: 9 }),
};

/** By file, the brotli that is under way, and the content that it is of. */
export type HeadStart = Map<string, { content: Buffer; br: Promise<Buffer> }>;

/** Node has four threads for such work, and the builder's own reading and writing needs them too. */
const MOST_AHEAD = 2;

/** Starts on the largest files of an unfinished artifact, which take most of the time. */
export function compressAhead(artifact: string): HeadStart {
  const folder = path.join(artifact, 'client');
  const largest = (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
    .filter((entry) => entry.isFile() && COMPRESSIBLE.test(entry.name))
    .map(({ name }) => path.join(folder, name))
    .map((file) => ({ file, size: statSync(file).size }))
    .sort((a, b) => b.size - a.size)
    .slice(0, MOST_AHEAD);
  return new Map(
    largest.map(({ file }) => {
      const content = readFileSync(file);
      const br = compressors.br(content);
      // Nothing asks for it if the build fails.
      br.catch(() => {});
      return [file, { content, br }];
    }),
  );
}

async function compress(
  file: string,
  ahead: HeadStart | undefined,
  quality: number,
): Promise<void> {
  const content = readFileSync(file);
  const begun = quality === QUALITY.usual ? ahead?.get(file) : undefined;
  // A plugin may have changed the file since.
  const packing = begun?.content.equals(content) ? begun.br : compressors.br(content, quality);
  const [br, gzip] = await Promise.all([packing, compressors.gzip(content)]);
  if (br.length < content.length) writeFileSync(file + ENDINGS.br, br);
  if (gzip.length < content.length) writeFileSync(file + ENDINGS.gzip, gzip);
}

/** Writes `.br` and `.gz` beside each public file that they make smaller. */
export async function precompress(artifact: string, ahead?: HeadStart): Promise<void> {
  const { files, subpaths } = readManifest(artifact, 'client');
  // A package may have thousands of subpaths, most of them a few lines that fit a packet anyway.
  // Parts add up, though: a page loads one for each name.
  const paths = Object.entries(subpaths?.paths ?? {});
  const slight = new Map(paths.map(([key, { file }]) => [file, partOf(key) ? 150 : 1000]));
  const sizeOf = (name: string): number => files[name]?.size ?? 0;
  const names = Object.keys(files)
    .filter((name) => COMPRESSIBLE.test(name) && sizeOf(name) > (slight.get(name) ?? 0))
    // The largest first, since the build ends no sooner than it.
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  // A package's parts are built seldom and loaded by every team's pages, and small files compress worst.
  const chunks = paths.flatMap(([key, { chunks }]) => (partOf(key) ? chunks : []));
  const ofParts = new Set([...new Set(chunks)].flatMap((id) => subpaths?.chunks[id]?.js ?? []));
  const qualityOf = (name: string): number => QUALITY[ofParts.has(name) ? 'best' : 'usual'];
  // A few at a time: each takes megabytes for its compressors.
  await inBatches(names, (name) =>
    compress(path.join(artifact, 'client', name), ahead, qualityOf(name)),
  );
}

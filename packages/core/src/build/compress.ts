import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { brotliCompress, constants, gzip } from 'node:zlib';
import { inBatches } from '../disk/in-batches.ts';
import { readManifest } from '../site/artifact.ts';
import { ENDINGS } from '../site/encodings.ts';

const COMPRESSIBLE = /\.(m?js|css|html|json|svg|txt|xml|wasm|ttf|otf|ico|webmanifest)$/i;

const compressors = {
  br: (content: Buffer) =>
    promisify(brotliCompress)(content, {
      // The last level takes three times as long, for 2% of the size.
      params: {
        [constants.BROTLI_PARAM_QUALITY]: 10,
        [constants.BROTLI_PARAM_SIZE_HINT]: content.length,
      },
    }),
  gzip: (content: Buffer) => promisify(gzip)(content, { level: 9 }),
};

/** Writes `.br` and `.gz` beside each public file that they make smaller. */
export async function precompress(artifact: string): Promise<void> {
  const { files, subpaths } = readManifest(artifact, 'client');
  // A package may have thousands of subpaths, most of them a few lines that fit a packet anyway.
  const slight = new Set(Object.values(subpaths?.paths ?? {}).map(({ file }) => file));
  const names = Object.keys(files).filter(
    (name) => !slight.has(name) || (files[name]?.size ?? 0) > 1000,
  );
  // A few at a time: each takes an open file and megabytes for its compressor.
  await inBatches(
    names.filter((name) => COMPRESSIBLE.test(name)),
    async (name) => {
      const file = path.join(artifact, 'client', name);
      const content = await readFile(file);
      for (const encoding of ['br', 'gzip'] as const) {
        const packed = await compressors[encoding](content);
        if (packed.length < content.length) await writeFile(file + ENDINGS[encoding], packed);
      }
    },
  );
}

import { mkdir } from 'node:fs/promises';
import { basename, dirname, resolve } from 'node:path';
import { abortable } from '../../abort.ts';
import { statusError } from '../../body.ts';
import { type Call, isSuccess } from '../../contract.ts';
import { callError, invalid, isFetchError } from '../../error.ts';
import { withRetries } from '../../retry.ts';
import type { DownloadOptions, DownloadResult } from '../../types.ts';
import { replaceFile } from '../atomic-file.ts';
import { hashFile, parseIntegrity } from './integrity.ts';
import { showProgress } from './progress.ts';
import { receive } from './receive.ts';

export async function download(
  call: Call,
  file: string,
  { integrity, progress = true, signal: callerSignal }: DownloadOptions,
): Promise<DownloadResult> {
  if (!file || typeof file !== 'string') throw invalid('download() needs a path to save to.');
  const path = resolve(file);
  const { algorithm, expected } = parseIntegrity(integrity);
  const output = progress === true ? process.stderr : progress;

  async function fill(temporary: string, signal: AbortSignal): Promise<DownloadResult> {
    const reply = await withRetries(call, signal, Infinity, () =>
      receive(call, temporary, signal, (total) =>
        output ? showProgress(output, basename(path), total) : undefined,
      ),
    );
    if (!isSuccess(reply)) throw statusError(call, { ...reply, body: new Uint8Array() });
    const found = await hashFile(temporary, algorithm);
    signal.throwIfAborted();
    if (!expected || found.integrity === expected) return { path, ...found };
    throw callError(
      call,
      'INTEGRITY',
      `gave a file whose hash is ${found.integrity}, not ${expected}. Nothing was saved. If the ` +
        'file was meant to change, update `integrity`.',
    );
  }

  return abortable(call, callerSignal, async ({ signal }) => {
    // A file that cannot be read is downloaded like one that is not there.
    const present = expected && (await hashFile(path, algorithm).catch(() => undefined));
    if (present && present.integrity === expected) return { path, ...present };
    try {
      await mkdir(dirname(path), { recursive: true });
      return await replaceFile(path, (temporary) => fill(temporary, signal));
    } catch (error) {
      if (isFetchError(error)) throw error;
      const what = `could not be saved to ${path} (${(error as Error).message}).`;
      throw callError(call, 'FILE', `${what} Check the path and the free space.`, { cause: error });
    }
  });
}

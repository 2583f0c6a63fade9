import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { sha256 } from '../disk/digest.ts';
import { diagnose } from './diagnostics.ts';

export function isMissing(error: unknown): boolean {
  return ['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '');
}

export async function readIfThere(file: string): Promise<Buffer | undefined> {
  try {
    return await readFile(file);
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** A file's content, if it is there and has that hash. */
export async function readIfIntact(file: string, hash: string): Promise<Buffer | undefined> {
  const content = await readIfThere(file);
  return content && sha256(content) === hash ? content : undefined;
}

export interface WriteOptions {
  /** Waits for the disk, so that a power cut cannot leave a later file without this one. */
  durable?: boolean;
  modified?: Date;
}

/** Readers see the old file or the new one, never a part, even if this process is killed. */
export async function writeWhole(
  file: string,
  content: Buffer | string,
  { durable, modified }: WriteOptions = {},
): Promise<void> {
  const temporary = path.join(path.dirname(file), `.${randomUUID()}.tmp`);
  try {
    await mkdir(path.dirname(file), { recursive: true });
    const handle = await open(temporary, 'wx');
    try {
      await handle.writeFile(content);
      if (modified) await handle.utimes(modified, modified);
      if (durable) await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(temporary, file);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    const { code, message } = error as NodeJS.ErrnoException;
    throw new EsmxError(diagnose.cannotWrite(file, code ?? message), { cause: error });
  }
}

export async function namesIn(folder: string): Promise<string[]> {
  return readdir(folder).catch((error) => (isMissing(error) ? [] : Promise.reject(error)));
}

/** Every file under a folder, by its path from there with forward slashes. Links are left out. */
export async function filesUnder(folder: string): Promise<string[]> {
  if ((await namesIn(folder)).length === 0) return [];
  return (await readdir(folder, { recursive: true, withFileTypes: true }))
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .map((name) => name.replaceAll(path.sep, '/'));
}

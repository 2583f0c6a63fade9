import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';

/** How a store's files are read. They are named from its root, with forward slashes. */
export interface Transport {
  /** The store's folder or URL. */
  readonly location: string;
  /** Nothing if there is no such file. It never takes in more than `limit` bytes. */
  read(file: string, limit: number): Promise<Buffer | undefined>;
  /** The same for a file that is asked for again and again, and may have changed. */
  poll(file: string, limit: number): Promise<Buffer | undefined>;
  /** The files and folders directly in a folder. A web server cannot be asked. */
  names?(folder: string): Promise<string[]>;
}

/** All that publishing needs of a folder or a bucket. No reader ever sees part of a write. */
export interface Storage extends Transport {
  names(folder: string): Promise<string[]>;
  /** Every file under a folder. */
  list(folder: string): Promise<Entry[]>;
  /** Whether a listed file is known to have this content. */
  holds(entry: Entry, content: Buffer): Promise<boolean>;
  write(file: string, content: Buffer, headers: FileHeaders): Promise<void>;
  /** Writes only if the file is still as `expected`, or still absent, and says whether it was. */
  replace(
    file: string,
    expected: Buffer | undefined,
    content: Buffer,
    headers: FileHeaders,
  ): Promise<boolean>;
  /** Writes a file's content again to renew its time, unless it is gone. */
  touch(file: string, content: Buffer): Promise<boolean>;
  remove(file: string): Promise<void>;
}

export interface Entry {
  file: string;
  /** In milliseconds, by the storage's own clock. */
  modified: number;
  etag?: string;
}

/** What a file is served with, where the storage is also its server. */
export interface FileHeaders {
  contentType: string;
  cacheControl: string;
  contentEncoding?: string;
}

/** For the files that no browser loads: all but `public/`. */
export const HEADERS = {
  changing: { contentType: 'application/json', cacheControl: 'no-cache' },
  text: { contentType: 'text/plain', cacheControl: 'no-cache' },
  // Not `public`, which would let a shared cache keep server code that was read with a token.
  release: { contentType: 'application/json', cacheControl: 'max-age=31536000, immutable' },
  content: { contentType: 'application/octet-stream', cacheControl: 'max-age=31536000, immutable' },
} satisfies Record<string, FileHeaders>;

export function isSame(one: Buffer | undefined, other: Buffer | undefined): boolean {
  return one && other ? one.equals(other) : one === other;
}

export function oversized(file: string, limit: number): EsmxError {
  return new EsmxError(diagnose.badRelease(file, `is larger than ${limit} bytes`));
}

import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { diagnose } from './diagnostics.ts';
import { BucketStorage } from './storage/bucket.ts';
import { FolderStorage } from './storage/folder.ts';
import { HttpTransport } from './storage/http.ts';
import { S3Bucket } from './storage/s3.ts';
import type { Storage, Transport } from './storage/storage.ts';

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(location);
}

export function isBucket(location: string): boolean {
  return /^s3:\/\//i.test(location);
}

/** A URL as it is, or a folder as an absolute path. */
export function resolveLocation(from: string, location: string): string {
  return isUrl(location) ? location.replace(/\/$/, '') : path.resolve(from, location);
}

/** Opens a store for reading code that will be run. `headers` are for a web server. */
export function openTransport(location: string, headers: Record<string, string> = {}): Transport {
  if (isBucket(location)) return new BucketStorage(new S3Bucket(location, { allowHttp: false }));
  return isUrl(location) ? new HttpTransport(location, headers) : new FolderStorage(location);
}

/** Opens a store for writing. */
export function openStorage(location: string): Storage {
  if (isBucket(location)) return new BucketStorage(new S3Bucket(location, { allowHttp: true }));
  if (!isUrl(location)) return new FolderStorage(location);
  const problem = 'only a folder or an s3:// bucket can be written';
  throw new EsmxError(diagnose.badStore(openTransport(location).location, problem));
}

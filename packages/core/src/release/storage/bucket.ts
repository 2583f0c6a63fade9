import { createHash } from 'node:crypto';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { type ConditionFor, probeConditions } from './conditions.ts';
import { POLL_TIMEOUT } from './network.ts';
import type { S3Bucket, StoredObject } from './s3.ts';
import { type Entry, type FileHeaders, HEADERS, isSame, type Storage } from './storage.ts';

const MOST_TRIES = 5;

/** A store in an object store that speaks S3. */
export class BucketStorage implements Storage {
  readonly location: string;
  readonly #bucket: S3Bucket;
  readonly #polled = new Map<string, StoredObject | undefined>();
  #conditionFor: ConditionFor | undefined;

  constructor(bucket: S3Bucket) {
    this.location = bucket.location;
    this.#bucket = bucket;
  }

  async read(file: string, limit: number): Promise<Buffer | undefined> {
    return (await this.#bucket.get(file, limit))?.body;
  }

  async poll(file: string, limit: number): Promise<Buffer | undefined> {
    const known = this.#polled.get(file);
    const found = await this.#bucket.get(file, limit, { timeout: POLL_TIMEOUT, known });
    this.#polled.set(file, found);
    return found?.body;
  }

  async names(folder: string): Promise<string[]> {
    return (await this.#bucket.list(folder, '/')).map(({ file }) => path.posix.basename(file));
  }

  list(folder: string): Promise<Entry[]> {
    return this.#bucket.list(folder);
  }

  /** Under some kinds of encryption an ETag is no MD5, which only costs an upload. */
  async holds({ etag }: Entry, content: Buffer): Promise<boolean> {
    return etag?.replaceAll('"', '') === createHash('md5').update(content).digest('hex');
  }

  async write(file: string, content: Buffer, headers: FileHeaders): Promise<void> {
    await this.#bucket.put(file, content, headers);
  }

  async replace(
    file: string,
    expected: Buffer | undefined,
    content: Buffer,
    headers: FileHeaders,
  ): Promise<boolean> {
    this.#conditionFor ??= await probeConditions(this.#bucket);
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const found = await this.#bucket.get(file, Number.POSITIVE_INFINITY);
      // The client repeats a write whose answer was lost, and the first then fails the second.
      if (!isSame(found?.body, expected)) return tries > 0 && isSame(found?.body, content);
      const condition = this.#conditionFor(found);
      if ((await this.#bucket.put(file, content, headers, condition)) === 'written') return true;
    }
    const problem = 'it refuses a conditional write, though the file has not changed';
    throw new EsmxError(diagnose.bucketFailed(this.location, 'write', file, problem));
  }

  touch(file: string, content: Buffer): Promise<boolean> {
    return this.replace(file, content, content, HEADERS.text);
  }

  remove(file: string): Promise<void> {
    return this.#bucket.delete(file);
  }
}

import type { ListObjectsV2Output, S3 } from '@aws-sdk/client-s3';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { DOWNLOAD_TIMEOUT, readBody, reasonOf } from './network.ts';
import { type ClientOptions, createClient } from './s3-client.ts';
import type { Entry, FileHeaders } from './storage.ts';

export interface StoredObject {
  body: Buffer;
  etag?: string;
}

export type Condition = { IfMatch?: string } | { IfNoneMatch: '*' };

/** `refused`: the condition did not hold. `unsupported`: the server says that it takes none. */
export type Written = 'written' | 'refused' | 'unsupported';

/** The slowest upload that is waited for, in bytes a millisecond. */
const SLOWEST = 20;

function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;
}

function isNoSuchKey(error: unknown): boolean {
  return statusOf(error) === 404 && (error as Error).name !== 'NoSuchBucket';
}

/** The prefix is plain text, as for the `aws` command: `%`, `?` and `#` stand for themselves. */
function parse(location: string): { bucket: string; prefix: string } {
  const [bucket = '', ...folders] = location.slice('s3://'.length).replace(/\/$/, '').split('/');
  if (/^[\w.-]+$/.test(bucket) && !folders.some((name) => /^\.{0,2}$/.test(name))) {
    return { bucket, prefix: folders.map((name) => `${name}/`).join('') };
  }
  const problem =
    'it must be s3://<bucket>/<prefix>, with no empty or dotted part, and no user or port (AWS_ENDPOINT_URL names a server)';
  // Whatever may be a secret stays out of the log.
  throw new EsmxError(diagnose.badStore(location.replace(/\/\/.*@/, '//'), problem));
}

/** The four requests of S3 that a store needs, by the names of its files, with errors in words. */
export class S3Bucket {
  readonly location: string;
  readonly #bucket: string;
  readonly #prefix: string;
  readonly #options: ClientOptions;
  #client: S3 | undefined;

  constructor(location: string, options: ClientOptions) {
    ({ bucket: this.#bucket, prefix: this.#prefix } = parse(location));
    this.location = location;
    this.#options = options;
  }

  /** Gives `known` back, with no download, if the object has not changed. */
  get(
    file: string,
    limit: number,
    { timeout = DOWNLOAD_TIMEOUT, known }: { timeout?: number; known?: StoredObject } = {},
  ): Promise<StoredObject | undefined> {
    return this.#request('read', file, timeout, async (client, options) => {
      try {
        const input = { ...this.#address(file), IfNoneMatch: known?.etag };
        const { Body, ETag } = await client.getObject(input, options);
        return { body: await readBody(Body, `${this.location}/${file}`, limit), etag: ETag };
      } catch (error) {
        if (known && statusOf(error) === 304) return known;
        if (isNoSuchKey(error)) return undefined;
        throw error;
      }
    });
  }

  put(file: string, Body: Buffer, headers: FileHeaders, condition?: Condition): Promise<Written> {
    const input = {
      ...this.#address(file),
      ...condition,
      Body,
      ContentType: headers.contentType,
      CacheControl: headers.cacheControl,
      ContentEncoding: headers.contentEncoding,
    };
    const timeout = DOWNLOAD_TIMEOUT + Math.ceil(Body.length / SLOWEST);
    return this.#request('write', file, timeout, async (client, options) => {
      try {
        await client.putObject(input, options);
        return 'written';
      } catch (error) {
        const status = condition && statusOf(error);
        // 409 is a race with another write, and 404 an If-Match for an object that is gone.
        if (status === 412 || status === 409 || (status && isNoSuchKey(error))) return 'refused';
        if (status === 501) return 'unsupported';
        throw error;
      }
    });
  }

  async delete(file: string): Promise<void> {
    await this.#request('delete', file, DOWNLOAD_TIMEOUT, (client, options) =>
      client.deleteObject(this.#address(file), options).catch((error) => {
        if (!isNoSuchKey(error)) throw error;
      }),
    );
  }

  /** With a delimiter, each inner folder is one entry, whose name ends in it. */
  async list(folder: string, Delimiter?: '/'): Promise<Entry[]> {
    const Prefix = this.#prefix + (folder && `${folder}/`);
    const entries: Entry[] = [];
    const fileOf = (key = ''): string => key.slice(this.#prefix.length);
    let page: ListObjectsV2Output = {};
    do {
      const ContinuationToken = page.NextContinuationToken;
      const input = { Bucket: this.#bucket, Prefix, Delimiter, ContinuationToken };
      page = await this.#request('list', `${folder}/`, DOWNLOAD_TIMEOUT, (client, options) =>
        client.listObjectsV2(input, options),
      );
      for (const { Key, LastModified, ETag } of page.Contents ?? []) {
        // Consoles make an empty object to stand for a folder.
        if (Key?.endsWith('/')) continue;
        entries.push({ file: fileOf(Key), modified: Number(LastModified), etag: ETag });
      }
      for (const inner of page.CommonPrefixes ?? []) {
        entries.push({ file: fileOf(inner.Prefix), modified: 0 });
      }
    } while (page.IsTruncated && page.NextContinuationToken);
    return entries;
  }

  #address(file: string): { Bucket: string; Key: string } {
    return { Bucket: this.#bucket, Key: this.#prefix + file };
  }

  async #request<T>(
    verb: 'read' | 'list' | 'write' | 'delete',
    file: string,
    timeout: number,
    send: (client: S3, options: { abortSignal: AbortSignal }) => Promise<T>,
  ): Promise<T> {
    try {
      this.#client ??= await createClient(this.location, this.#options);
      return await send(this.#client, { abortSignal: AbortSignal.timeout(timeout) });
    } catch (error) {
      if (error instanceof EsmxError) throw error;
      const status = statusOf(error);
      const answer = status ? `status ${status}, ${(error as Error).name}: ` : '';
      const problem = answer + reasonOf(error).replace(/\.$/, '');
      const failed = diagnose.bucketFailed(this.location, verb, file, problem);
      throw new EsmxError(failed, { cause: error });
    }
  }
}

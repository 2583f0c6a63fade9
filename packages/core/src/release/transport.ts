import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { diagnose } from './diagnostics.ts';
import { isMissing } from './disk.ts';

/** How a store's files are read. */
export interface Transport {
  /** The store's folder or URL. */
  readonly location: string;
  /** Nothing if there is no such file. It never takes in more than `limit` bytes. */
  read(file: string, limit: number): Promise<Buffer | undefined>;
  /** The same for a file that is asked for again and again, and may have changed. */
  poll(file: string, limit: number): Promise<Buffer | undefined>;
}

export function isUrl(location: string): boolean {
  return /^[a-z][a-z\d+.-]+:\/\//i.test(location);
}

/** A URL as it is, or a folder as an absolute path. */
export function resolveLocation(from: string, location: string): string {
  return isUrl(location) ? location.replace(/\/$/, '') : path.resolve(from, location);
}

export function openTransport(location: string, headers: Record<string, string> = {}): Transport {
  return isUrl(location) ? new HttpTransport(location, headers) : folderTransport(location);
}

function oversized(location: string, file: string, limit: number): EsmxError {
  return new EsmxError(diagnose.badRelease(`${location}/${file}`, `is larger than ${limit} bytes`));
}

function folderTransport(location: string): Transport {
  const read = async (name: string, limit: number): Promise<Buffer | undefined> => {
    const file = path.join(location, name);
    try {
      const stats = await stat(file);
      if (!stats.isFile()) return undefined;
      if (stats.size <= limit) return await readFile(file);
    } catch (error) {
      if (isMissing(error)) return undefined;
      throw new EsmxError(diagnose.unreachable(location, (error as Error).message));
    }
    throw oversized(location, name, limit);
  };
  return { location, read, poll: read };
}

const POLL_TIMEOUT = 5000;
const DOWNLOAD_TIMEOUT = 60_000;

interface Polled {
  body: Buffer;
  conditions: Record<string, string>;
}

class HttpTransport implements Transport {
  readonly location: string;
  readonly #headers: Record<string, string>;
  readonly #polled = new Map<string, Polled>();

  constructor(location: string, headers: Record<string, string>) {
    const url = URL.canParse(location) ? new URL(location) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
      // Whatever may be a secret stays out of the log.
      const shown = location.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
      const problem = 'its URL must be HTTPS, with no user or query (store.headers takes a token)';
      throw new EsmxError(diagnose.badStore(shown, problem));
    }
    if (url.protocol === 'http:' && !/^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname)) {
      throw new EsmxError(diagnose.insecureStore(location));
    }
    this.location = location;
    this.#headers = headers;
  }

  async read(file: string, limit: number): Promise<Buffer | undefined> {
    return (await this.#get(file, limit, DOWNLOAD_TIMEOUT))?.body;
  }

  async poll(file: string, limit: number): Promise<Buffer | undefined> {
    const answer = await this.#get(file, limit, POLL_TIMEOUT, this.#polled.get(file));
    if (answer) this.#polled.set(file, answer);
    return answer?.body;
  }

  async #get(file: string, limit: number, ms: number, known?: Polled): Promise<Polled | undefined> {
    try {
      const response = await fetch(`${this.location}/${file}`, {
        // Left alone, fetch sends `no-cache`, which some servers answer with the whole file.
        headers: { ...this.#headers, ...known?.conditions, 'cache-control': 'max-age=0' },
        // A redirect could lead away from HTTPS, and take the headers along.
        redirect: 'manual',
        signal: AbortSignal.timeout(ms),
      });
      if (response.status !== 200) {
        await response.body?.cancel();
        if (response.status === 404) return undefined;
        if (response.status === 304 && known) return known;
        throw new Error(`it answers with status ${response.status}`);
      }
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body as unknown as AsyncIterable<Uint8Array>) {
        size += chunk.length;
        if (size > limit) throw oversized(this.location, file, limit);
        chunks.push(chunk);
      }
      return { body: Buffer.concat(chunks), conditions: conditionsOf(response.headers) };
    } catch (error) {
      if (error instanceof EsmxError) throw error;
      const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      const problem = cause?.message || cause?.code || message;
      throw new EsmxError(diagnose.unreachable(this.location, problem), { cause: error });
    }
  }
}

function conditionsOf(headers: Headers): Record<string, string> {
  const [etag, modified] = [headers.get('etag'), headers.get('last-modified')];
  // nginx and others make both from whole seconds, so a file this young may change unnoticed.
  if (Date.parse(headers.get('date') ?? '') - Date.parse(modified ?? '') < 2000) return {};
  if (etag) return { 'if-none-match': etag };
  return modified ? { 'if-modified-since': modified } : {};
}

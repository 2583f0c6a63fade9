import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import {
  checkSecure,
  DOWNLOAD_TIMEOUT,
  POLL_TIMEOUT,
  readBody,
  reasonOf,
  send,
} from './network.ts';
import type { Transport } from './storage.ts';

interface Polled {
  body: Buffer;
  /** The headers that ask for the file only if it has changed since. */
  conditions: Record<string, string>;
}

/** A store behind any web server, which can only be read. */
export class HttpTransport implements Transport {
  readonly location: string;
  readonly #headers: Record<string, string>;
  readonly #polled = new Map<string, Polled>();

  constructor(location: string, headers: Record<string, string>) {
    const url = URL.canParse(location) ? new URL(location) : undefined;
    if (!url || !/^https?:$/.test(url.protocol) || url.username || url.password || url.search) {
      // Whatever may be a secret stays out of the log.
      const shown = location.replace(/\/\/.*@/, '//').replace(/\?.*/, '');
      const problem =
        'its URL must be https:// or s3://, with no user or query (store.headers takes a token)';
      throw new EsmxError(diagnose.badStore(shown, problem));
    }
    checkSecure(url, location);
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
    const url = `${this.location}/${file}`;
    try {
      const response = await send(new URL(url), {
        // Left alone, fetch sends `no-cache`, which some servers answer with the whole file.
        headers: { ...this.#headers, ...known?.conditions, 'cache-control': 'max-age=0' },
        signal: AbortSignal.timeout(ms),
      });
      if (response.status !== 200) {
        await response.body?.cancel();
        if (response.status === 404) return undefined;
        if (response.status === 304 && known) return known;
        throw new Error(`it answers with status ${response.status}`);
      }
      const body = await readBody(response.body, url, limit);
      return { body, conditions: conditionsOf(response.headers) };
    } catch (error) {
      if (error instanceof EsmxError) throw error;
      throw new EsmxError(diagnose.unreachable(this.location, reasonOf(error)), { cause: error });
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

import type {
  CacheOptions,
  DownloadOptions,
  DownloadResult,
  RetryOptions,
  VisitorRequest,
} from './types.ts';

/** A request, checked and with every default filled in. */
export interface Call {
  method: string;
  url: URL;
  /** With lower-case names. */
  headers: Record<string, string>;
  body?: ArrayBuffer | Blob | FormData;
  timeout: number;
  retry: Required<RetryOptions>;
  cache: boolean;
  maxResponseSize: number;
  /** The origin of the site's own server, where it is known. */
  self?: string;
  /** The origins that may see the visitor's cookies. */
  cookieOrigins: string[];
  visitor?: VisitorRequest;
}

export interface Reply<Body = Uint8Array> {
  status: number;
  headers: Headers;
  body: Body;
}

/** One try of a call. It resolves for any status. */
export type Send = (call: Call, signal: AbortSignal) => Promise<Reply>;

/** What differs between Node and a browser. */
export interface Platform {
  ownOrigin(visitor: VisitorRequest | undefined): string | undefined;
  createSend(cache: CacheOptions | false): Send;
  /** Whether the reply to `first` may also be given to the identical call `second`. */
  mayShare(reply: Reply, first: Call, second: Call): boolean;
  download(call: Call, file: string, options: DownloadOptions): Promise<DownloadResult>;
}

export function isRead({ method }: Call): boolean {
  return method === 'GET' || method === 'HEAD';
}

export function isSuccess({ status }: Reply<unknown>): boolean {
  return status >= 200 && status < 300;
}

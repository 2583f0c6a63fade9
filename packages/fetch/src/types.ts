type QueryValue = string | number | boolean | null | undefined;

/** The part of Node's `IncomingMessage` that a call uses. */
export interface VisitorRequest {
  headers: { cookie?: string | undefined };
  socket?: { localAddress?: string | undefined; localPort?: number | undefined } | null;
}

/** Where progress is written, such as `process.stderr`. */
export interface ProgressOutput {
  isTTY?: boolean;
  write(text: string): unknown;
}

export interface RetryOptions {
  /** Further tries after the first. Default: 2. */
  limit?: number;
  /** Milliseconds before the first retry; doubled for each next one, with jitter. Default: 200. */
  delay?: number;
  /** The longest wait. A longer `Retry-After` ends the call instead. Default: 5000. */
  maxDelay?: number;
}

/** The cache on Node. A browser uses its own. */
export interface CacheOptions {
  /** Bytes kept in memory. Default: 16 MiB. */
  maxMemorySize?: number;
  /** Bytes kept on disk. Default: 128 MiB. */
  maxDiskSize?: number;
  /** Default: `esmx-fetch` in the user's cache folder. `false` keeps to memory. */
  directory?: string | false;
}

interface CommonOptions {
  /** `undefined` removes a header that the client sets. */
  headers?: Record<string, string | undefined>;
  /** Milliseconds for a call with its retries; for a download, without data. Default: 10000. */
  timeout?: number;
  /** A number is the `limit`. */
  retry?: number | RetryOptions;
}

export interface FetchOptions extends CommonOptions {
  /** Calls go under it and nowhere else. A path such as `/api` means the site's own server. */
  baseURL?: string;
  /** Origins that get the visitor's cookies; `'self'` is the site's own server. Default: none. */
  forwardCookies?: readonly string[];
  cache?: boolean | CacheOptions;
  /** On Node, the bytes of a reply that a call may hold in memory. Default: 64 MiB. */
  maxResponseSize?: number;
}

export interface CallOptions extends CommonOptions {
  /** Added to the URL. An array repeats its key; `null` and `undefined` are left out. */
  query?: Record<string, QueryValue | readonly QueryValue[]>;
  signal?: AbortSignal;
  /** On the server, the visitor's request: it gives the cookies and the server's own address. */
  req?: VisitorRequest | null;
}

export interface RequestOptions extends CallOptions {
  /** Default: `GET`. */
  method?: string;
  /** Sent as JSON, unless it is a string, bytes, a Blob, FormData or URLSearchParams. */
  body?: unknown;
  /** Default: `json`. `bytes` gives a Uint8Array. */
  responseType?: 'json' | 'text' | 'bytes';
  /** `false` neither reads nor fills the cache. */
  cache?: boolean;
}

export interface FetchResponse<T = unknown> {
  /** `undefined` when a JSON reply has no body. */
  data: T;
  status: number;
  headers: Headers;
}

export interface DownloadOptions extends CallOptions {
  /** A hash as in the `integrity` attribute: `sha256-`, `sha384-` or `sha512-`, then base64. */
  integrity?: string;
  /** Where to show progress, or `false`. Default: `process.stderr`. */
  progress?: boolean | ProgressOutput;
}

export interface DownloadResult {
  /** Absolute. */
  path: string;
  size: number;
  /** The file's hash, in the form that the `integrity` option takes. */
  integrity: string;
}

type Options = Omit<RequestOptions, 'method' | 'body'>;
type WithoutBody = <T = unknown>(url: string, options?: Options) => Promise<FetchResponse<T>>;
type WithBody = <T = unknown>(
  url: string,
  body?: unknown,
  options?: Options,
) => Promise<FetchResponse<T>>;

/** Each method rejects with a `FetchError`, for a status outside 200–299 too. */
export interface FetchClient {
  request<T = unknown>(url: string, options?: RequestOptions): Promise<FetchResponse<T>>;
  get: WithoutBody;
  head: WithoutBody;
  delete: WithoutBody;
  post: WithBody;
  put: WithBody;
  patch: WithBody;
  /** Saves a file, whole or not at all. Node only. */
  download(url: string, file: string, options?: DownloadOptions): Promise<DownloadResult>;
}

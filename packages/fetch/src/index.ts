export { createFetch } from './client.ts';
export { FetchError, type FetchErrorCode, isFetchError } from './error.ts';
export type {
  CacheOptions,
  DownloadOptions,
  DownloadResult,
  FetchClient,
  FetchOptions,
  FetchResponse,
  RequestOptions,
  RetryOptions,
} from './types.ts';

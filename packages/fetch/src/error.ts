import type { FetchResponse } from './types.ts';

export type FetchErrorCode =
  | 'ABORTED'
  | 'FILE'
  | 'HTTP'
  | 'INTEGRITY'
  | 'INVALID'
  | 'NETWORK'
  | 'PARSE'
  | 'REDIRECT'
  | 'TIMEOUT'
  | 'TOO_LARGE';

interface Details {
  response?: FetchResponse;
  cause?: unknown;
}

/** Why a call failed. Its message holds no query, password or header, so it is safe to log. */
export class FetchError extends Error {
  override readonly name = 'FetchError';
  readonly code: FetchErrorCode;
  /** The status of the reply, for `HTTP` and `PARSE`. */
  readonly status: number | undefined;
  readonly #response: FetchResponse | undefined;

  constructor(code: FetchErrorCode, message: string, details: Details = {}) {
    super(message, details.cause === undefined ? undefined : { cause: details.cause });
    this.code = code;
    this.status = details.response?.status;
    this.#response = details.response;
  }

  /** The reply, for `HTTP` and `PARSE`. Its `data` is parsed JSON where possible, otherwise text. */
  get response(): FetchResponse | undefined {
    return this.#response;
  }
}

/** Whether `error` is a `FetchError`, and has `code` if one is given. */
export function isFetchError(error: unknown, code?: FetchErrorCode): error is FetchError {
  return error instanceof FetchError && (code === undefined || error.code === code);
}

/** An error that names the call. */
export function callError(
  { method, url }: { method: string; url: URL },
  code: FetchErrorCode,
  what: string,
  details?: Details,
): FetchError {
  return new FetchError(code, `${method} ${url.origin}${url.pathname} ${what}`, details);
}

export function invalid(message: string, cause?: unknown): FetchError {
  return new FetchError('INVALID', message, { cause });
}

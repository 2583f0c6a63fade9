import { type Call, isSuccess, type Reply } from './contract.ts';
import { callError, type FetchError, invalid } from './error.ts';
import type { FetchResponse, RequestOptions } from './types.ts';

/** A body that can be sent more than once, and the content type that goes with it. */
export function encodeBody(body: unknown): [body?: Call['body'], type?: string] {
  // As bytes, because axios would rewrite a string that it takes for JSON.
  const utf8 = (text: string): ArrayBuffer => new TextEncoder().encode(text).slice().buffer;
  if (body === undefined) return [];
  if (body instanceof FormData) return [body];
  if (body instanceof Blob) return [body, body.type || 'application/octet-stream'];
  if (body instanceof ArrayBuffer) return [body, 'application/octet-stream'];
  if (ArrayBuffer.isView(body)) {
    return encodeBody(new Uint8Array(body.buffer, body.byteOffset, body.byteLength).slice().buffer);
  }
  if (typeof body === 'string') return [utf8(body), 'text/plain;charset=utf-8'];
  if (body instanceof URLSearchParams) {
    return [utf8(body.toString()), 'application/x-www-form-urlencoded'];
  }
  if (body instanceof ReadableStream || Symbol.asyncIterator in Object(body)) {
    throw invalid('A stream cannot be sent again on a retry or a redirect. Pass bytes or a Blob.');
  }
  try {
    const json: string | undefined = JSON.stringify(body);
    if (json === undefined) throw new TypeError(`it is a ${typeof body}`);
    return [utf8(json), 'application/json'];
  } catch (error) {
    throw invalid(`The body cannot be sent as JSON: ${(error as Error).message}`, error);
  }
}

function textOf({ headers, body }: Reply): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  try {
    return new TextDecoder(charset).decode(body);
  } catch {
    // An unknown charset.
    return new TextDecoder().decode(body);
  }
}

function respond<T>({ status, headers }: Reply, data: T): FetchResponse<T> {
  return { data, status, headers: new Headers(headers) };
}

function jsonOf(text: string): unknown {
  return text.trim() ? JSON.parse(text) : undefined;
}

export function statusError(call: Call, reply: Reply): FetchError {
  const response = respond<unknown>(reply, textOf(reply));
  try {
    response.data = jsonOf(response.data as string);
  } catch {
    // An error page stays text.
  }
  return callError(call, 'HTTP', `was answered with status ${reply.status}.`, { response });
}

/** Each caller gets data of its own, even when the reply is shared or cached. */
export function decodeReply(
  call: Call,
  reply: Reply,
  type: RequestOptions['responseType'],
): FetchResponse {
  if (!isSuccess(reply)) throw statusError(call, reply);
  if (type === 'bytes') return respond(reply, new Uint8Array(reply.body));
  const text = textOf(reply);
  try {
    return respond(reply, type === 'text' ? text : jsonOf(text));
  } catch {
    const sent = reply.headers.get('content-type') ?? 'none';
    throw callError(
      call,
      'PARSE',
      `was not answered with valid JSON (content type: ${sent}). Check the URL, or set ` +
        "responseType to 'text' or 'bytes'.",
      { response: respond(reply, text) },
    );
  }
}

import { once } from 'node:events';
import http from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Sends the path and headers exactly as given, which `fetch` would tidy, and decodes nothing. */
export async function request(origin, path, { method, ...headers } = {}) {
  const [response] = await once(http.request(origin, { path, method, headers }).end(), 'response');
  const body = await buffer(response);
  return { status: response.statusCode, headers: response.headers, body, text: body.toString() };
}

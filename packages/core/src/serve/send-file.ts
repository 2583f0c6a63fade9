import { createReadStream } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import fresh from 'fresh';
import { lookup } from 'mrmime';
import Negotiator from 'negotiator';
import parseRange from 'range-parser';
import { ENDINGS, type Encoding } from '../site/encodings.ts';
import type { PublicFile } from '../site/public-files.ts';
import { sendPlain } from './errors.ts';
import { cachedVariants, loadVariants, type Variant, type Variants } from './file-cache.ts';

/** Answers a request for a public file. It returns a promise only if it has to read the disk. */
export function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  file: PublicFile,
): Promise<void> | undefined {
  if (req.method !== 'GET' && req.method !== 'HEAD') {
    res.setHeader('allow', 'GET, HEAD');
    return void sendPlain(res, 405);
  }
  const variants = cachedVariants(file);
  if (variants) return void send(req, res, file, variants);
  return loadVariants(file).then((loaded) => send(req, res, file, loaded));
}

function send(req: IncomingMessage, res: ServerResponse, file: PublicFile, all: Variants): void {
  // Ranges count the file's own bytes.
  const accepted = req.headers.range ? [] : acceptedEncodings(req.headers['accept-encoding']);
  const encoding = accepted.find((each) => all[each]) ?? 'identity';
  const variant = all[encoding];
  if (!variant) return void sendPlain(res, 404);

  const etag = `"${file.integrity.slice(7, 29)}${ENDINGS[encoding]}"`;
  const headers: OutgoingHttpHeaders = {
    etag,
    'cache-control': file.immutable ? 'public, max-age=31536000, immutable' : 'no-cache',
    vary: 'Accept-Encoding',
    // Modules are fetched with CORS, and a page may name this server as its CDN.
    'access-control-allow-origin': '*',
  };
  if (
    req.headers['if-none-match'] &&
    fresh({ 'if-none-match': req.headers['if-none-match'] }, { etag })
  ) {
    return void res.writeHead(304, headers).end();
  }
  headers['content-type'] = contentTypeOf(file.name);
  headers['x-content-type-options'] = 'nosniff';
  headers['accept-ranges'] = 'bytes';
  if (encoding !== 'identity') headers['content-encoding'] = encoding;

  const range = rangeOf(req, etag, variant.size);
  if (range === 'unsatisfiable') {
    res.setHeader('content-range', `bytes */${variant.size}`);
    return void sendPlain(res, 416);
  }
  if (range) headers['content-range'] = `bytes ${range.start}-${range.end}/${variant.size}`;
  headers['content-length'] = range ? range.end - range.start + 1 : variant.size;
  res.writeHead(range ? 206 : 200, headers);
  if (req.method === 'HEAD') res.end();
  else sendBody(res, variant, range);
}

function sendBody(res: ServerResponse, { body }: Variant, range?: parseRange.Range): void {
  // On failure `pipeline` ends the connection, which is all that is left to do.
  if (typeof body === 'string') pipeline(createReadStream(body, range), res, () => {});
  else res.end(range ? body.subarray(range.start, range.end + 1) : body);
}

/** One range is honoured. Several, or a malformed header, get the whole file, as HTTP allows. */
function rangeOf(
  { headers }: IncomingMessage,
  etag: string,
  size: number,
): parseRange.Range | 'unsatisfiable' | undefined {
  if (!headers.range?.startsWith('bytes=') || (headers['if-range'] ?? etag) !== etag) return;
  const ranges = parseRange(size, headers.range, { combine: true });
  if (ranges === -1) return 'unsatisfiable';
  return ranges !== -2 && ranges.length === 1 ? ranges[0] : undefined;
}

function contentTypeOf(name: string): string {
  const type = name.endsWith('.ico')
    ? 'image/x-icon'
    : (lookup(name) ?? 'application/octet-stream');
  return type.startsWith('text/') ? `${type}; charset=utf-8` : type;
}

/** Browsers send only a handful of different values. */
const negotiated = new Map<string, Encoding[]>();

function acceptedEncodings(header: string | string[] | undefined): Encoding[] {
  if (typeof header !== 'string') return [];
  let encodings = negotiated.get(header);
  if (!encodings) {
    const negotiator = new Negotiator({ headers: { 'accept-encoding': header } });
    encodings = (['br', 'gzip'] as const).filter((each) => negotiator.encoding([each]));
    if (negotiated.size >= 100) negotiated.clear();
    negotiated.set(header, encodings);
  }
  return encodings;
}

import { createReadStream } from 'node:fs';
import type { IncomingMessage, OutgoingHttpHeaders, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream';
import fresh from 'fresh';
import Negotiator from 'negotiator';
import { ENDINGS, type Encoding } from '../site/encodings.ts';
import { cacheControlOf, contentTypeOf } from '../site/file-headers.ts';
import type { PublicFile } from '../site/public-files.ts';
import { byHeader } from './by-header.ts';
import { sendPlain } from './errors.ts';
import { cachedVariants, loadVariants, type Variant, type Variants } from './file-cache.ts';
import { FILE_METHODS, sendAllowed } from './methods.ts';
import { asksForRange, type Range, rangeOf } from './range.ts';

/** Answers a request for a public file. It returns a promise only if it has to read the disk. */
export function sendFile(
  req: IncomingMessage,
  res: ServerResponse,
  file: PublicFile,
): Promise<void> | undefined {
  if (req.method !== 'GET' && req.method !== 'HEAD')
    return void sendAllowed(req, res, FILE_METHODS);
  const variants = cachedVariants(file);
  if (variants) return void send(req, res, file, variants);
  return loadVariants(file).then((loaded) => send(req, res, file, loaded));
}

interface Labels {
  type: string;
  etags: Partial<Record<Encoding, string>>;
}

/** Node checks a header that was joined just now more slowly than one it has seen. */
const labels = new WeakMap<PublicFile, Labels>();

function labelsOf(file: PublicFile): Labels {
  let known = labels.get(file);
  if (!known) {
    known = { type: contentTypeOf(file.name), etags: {} };
    labels.set(file, known);
  }
  return known;
}

function send(req: IncomingMessage, res: ServerResponse, file: PublicFile, all: Variants): void {
  const isPartial = asksForRange(req);
  // Ranges count the file's own bytes.
  const accepted = isPartial ? [] : acceptedEncodings(req.headers['accept-encoding']);
  const encoding = accepted.find((each) => all[each]) ?? 'identity';
  const variant = all[encoding];
  if (!variant) return void sendPlain(res, 404);

  const { type, etags } = labelsOf(file);
  etags[encoding] ??= `"${file.integrity.slice(7, 29)}${ENDINGS[encoding]}"`;
  const etag = etags[encoding];
  if (failsIfMatch(req, etag)) return void sendPlain(res, 412);
  const headers: OutgoingHttpHeaders = {
    etag,
    'cache-control': cacheControlOf(file.immutable),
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
  headers['content-type'] = type;
  headers['x-content-type-options'] = 'nosniff';
  headers['accept-ranges'] = 'bytes';
  if (encoding !== 'identity') headers['content-encoding'] = encoding;

  const range = isPartial ? rangeOf(req, etag, variant.size) : undefined;
  sendPart(req, res, headers, variant, range);
}

function sendPart(
  req: IncomingMessage,
  res: ServerResponse,
  headers: OutgoingHttpHeaders,
  variant: Variant,
  range: Range | 'unsatisfiable' | undefined,
): void {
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

function sendBody(res: ServerResponse, { body }: Variant, range?: Range): void {
  // On failure `pipeline` ends the connection, which is all that is left to do.
  if (typeof body === 'string') pipeline(createReadStream(body, range), res, () => {});
  else res.end(range ? body.subarray(range.start, range.end + 1) : body);
}

/** Whether the visitor has named the versions that will do, and this is none of them. */
function failsIfMatch({ headers }: IncomingMessage, etag: string): boolean {
  const wanted = headers['if-match'];
  return wanted?.split(',').every((each) => each.trim() !== etag && each.trim() !== '*') ?? false;
}

const negotiate = byHeader((header): Encoding[] => {
  const negotiator = new Negotiator({ headers: { 'accept-encoding': header } });
  return (['br', 'gzip'] as const).filter((each) => negotiator.encoding([each]));
});

function acceptedEncodings(header: string | string[] | undefined): Encoding[] {
  return typeof header === 'string' ? negotiate(header) : [];
}

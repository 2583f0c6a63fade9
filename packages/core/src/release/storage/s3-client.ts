import { Readable } from 'node:stream';
import type { ReadableStream } from 'node:stream/web';
import type * as Sdk from '@aws-sdk/client-s3';
import { EsmxError } from '@esmx/import';
import { findPackage, importFrom } from '../../module/packages.ts';
import { diagnose } from '../diagnostics.ts';
import { checkSecure, DOWNLOAD_TIMEOUT, send } from './network.ts';

const PACKAGE = '@aws-sdk/client-s3';

export interface ClientOptions {
  /** Whether an endpoint on another machine may be plain HTTP. */
  allowHttp: boolean;
}

/** Only those who use a bucket install it: beside Esmx, or else in the module at hand. */
function loadSdk(location: string): Promise<typeof Sdk> {
  const home = [import.meta.dirname, process.cwd()].find((from) => findPackage(from, PACKAGE));
  if (!home) throw new EsmxError(diagnose.noS3Client(location, PACKAGE));
  return importFrom(home, PACKAGE);
}

interface SignedRequest {
  method: string;
  protocol: string;
  hostname: string;
  port?: number;
  path: string;
  query: Record<string, string | null>;
  headers: Record<string, string>;
  body?: BodyInit;
}

function urlOf({ protocol, hostname, port, path, query }: SignedRequest): URL {
  const url = new URL(`${protocol}//${hostname}${port ? `:${port}` : ''}${path}`);
  // Not URLSearchParams, whose `+` for a space is not what was signed.
  url.search = Object.entries(query)
    .map((pair) => pair.map((text) => encodeURIComponent(text ?? '')).join('='))
    .join('&');
  return url;
}

/** Sends the client's requests as those to any other store, since it knows no proxies itself. */
function requestHandler(location: string, { allowHttp }: ClientOptions): object {
  return {
    async handle(request: SignedRequest, { abortSignal }: { abortSignal?: AbortSignal } = {}) {
      const url = urlOf(request);
      if (!allowHttp) checkSecure(url, `The endpoint of ${location}, ${url.origin},`);
      // fetch has no `Expect`, which is never signed.
      const { Expect: _, ...headers } = request.headers;
      const answer = await send(url, {
        method: request.method,
        // A compressed answer may get a weak ETag, which no conditional write would match.
        headers: { ...headers, 'accept-encoding': 'identity' },
        body: request.body,
        // Requests for credentials come with no limit.
        signal: abortSignal ?? AbortSignal.timeout(DOWNLOAD_TIMEOUT),
      }).catch((error) => {
        // The client tries again after Node's errors of the network, and does not know fetch's.
        throw error instanceof TypeError ? Object.assign(error, { code: 'ECONNRESET' }) : error;
      });
      const body = answer.body
        ? Readable.fromWeb(answer.body as ReadableStream)
        : Readable.from([]);
      // Whoever reads it hears of a cut. One that comes before that must not end the process.
      body.on('error', () => {});
      return {
        response: { statusCode: answer.status, headers: Object.fromEntries(answer.headers), body },
      };
    },
  };
}

/** Other servers than Amazon's seldom have a host name for each bucket. */
async function usesPaths({ config }: Sdk.S3): Promise<boolean> {
  const style = process.env.ESMX_S3_ADDRESSING;
  if (!style) return Boolean(await config.serviceConfiguredEndpoint?.());
  if (style === 'path' || style === 'virtual') return style === 'path';
  throw new Error(`ESMX_S3_ADDRESSING is "${style}", and not "path" or "virtual"`);
}

/** A client with the credentials, region and endpoint that AWS's variables and files name. */
export async function createClient(location: string, options: ClientOptions): Promise<Sdk.S3> {
  const { S3 } = await loadSdk(location);
  const configured = new S3({});
  const { AWS_REGION, AWS_DEFAULT_REGION } = process.env;
  return new S3({
    // The client wants a region even for servers that have none, and ignores the second variable.
    region:
      AWS_REGION ||
      AWS_DEFAULT_REGION ||
      (await configured.config.region().catch(() => 'us-east-1')),
    followRegionRedirects: true,
    forcePathStyle: await usesPaths(configured),
    // Many servers refuse the newer checksums. Signatures cover uploads, and our hashes downloads.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: requestHandler(location, options),
  });
}

import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { percentEncode } from '../../render/base.ts';
import type { RenderContextOptions } from '../../render/render-context.ts';
import type { Staging } from '../../render/scene.ts';
import type { PublicFile } from '../../site/public-files.ts';
import type { Site } from '../../site/site.ts';
import type { SiteSource, SourceSlot } from '../../site/source.ts';
import { PREVIEW } from '../../site/stages.ts';
import { failRequest } from '../errors.ts';
import type { Middleware } from '../middleware.ts';
import { sendFile } from '../send-file.ts';
import { StageVisit } from './visit.ts';

/** A server may call `esmx.render` with no word of the request, or from another one's callback. */
const running = new AsyncLocalStorage<StageVisit>();
const byRequest = new WeakMap<object, StageVisit>();

/** What stages mean for a render. With none in the hub, it costs one look. */
export function stagingOf(source: SiteSource, options?: RenderContextOptions): Staging | undefined {
  if (!source.stages) return undefined;
  return (byRequest.get(options?.params?.req) ?? running.getStore())?.decide();
}

/** Takes the secret out of the address bar, where statistics and copied links would pick it up. */
function sendOnwards({ url = '/' }: IncomingMessage, res: ServerResponse): void {
  const at = url.indexOf('?');
  const pairs = url.slice(at + 1).split('&');
  const query = pairs.filter((pair) => !pair.startsWith(`${PREVIEW}=`)).join('&');
  // Relative, since a proxy or a framework may have cut a prefix from the path.
  const target = `./${url.slice(url.lastIndexOf('/', at) + 1, at)}${query && `?${query}`}`;
  const location = target.replace(/[^\x21-\x7e]|\\/gu, percentEncode);
  res.writeHead(302, { location, 'content-length': 0 }).end();
}

function fileAt(url: string, site: Site | undefined): PublicFile | undefined {
  const address = site?.files.address(url);
  return address && site?.files.get(address);
}

/** A hashed file is anybody's, as a CDN asks without cookies. Others are the visitor's stage's. */
function stagedFile(source: SiteSource, url: string, visit: StageVisit): PublicFile | undefined {
  const live = fileAt(url, source.current);
  if (live?.immutable) return undefined;
  const own = fileAt(url, visit.site);
  if (own || live) return own?.integrity === live?.integrity ? undefined : own;
  return source.stages?.map(({ site }) => fileAt(url, site)).find((file) => file?.immutable);
}

/** Puts the stages, while there are any, before the middleware that serves the live site's files. */
export function serveStages(sites: SourceSlot, serveLive: Middleware): Middleware {
  return (req, res, next) => {
    const { source } = sites;
    if (!source.stages) return serveLive(req, res, next);
    const visit = new StageVisit(source.stages, req, res);
    const isTab = req.method === 'GET' && req.headers['sec-fetch-dest'] === 'document';
    if (visit.isAtDoor && isTab && req.url?.includes('?')) {
      visit.decide();
      return sendOnwards(req, res);
    }
    const file = stagedFile(source, req.url ?? '/', visit);
    if (file) {
      if (!file.immutable) visit.decide();
      return void sendFile(req, res, file)?.catch((error) => failRequest(source, req, res, error));
    }
    byRequest.set(req, visit);
    serveLive(req, res, () => running.run(visit, next));
  };
}

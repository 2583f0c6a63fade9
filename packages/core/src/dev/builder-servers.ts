// A builder's plugins may have endpoints of their own, such as a mock API. They live in the builder's
// process, so a request is offered to them over HTTP.
import { once } from 'node:events';
import {
  type IncomingMessage,
  type OutgoingHttpHeaders,
  request,
  type ServerResponse,
} from 'node:http';
import { pipeline } from 'node:stream/promises';

const NOT_MINE = 421;

/** These belong to one connection, as do HTTP/2's own, which begin with a colon. */
const HOP_HEADER = /^(:|(connection|keep-alive|transfer-encoding|expect)$)/;

function forwarded({ headers }: IncomingMessage): OutgoingHttpHeaders {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => !HOP_HEADER.test(name)));
}

/** Reads the body and puts it back, for whoever answers if no builder does. */
function peekBody(req: IncomingMessage): Promise<Buffer> {
  const { 'content-length': length, 'transfer-encoding': coding } = req.headers;
  if (req.readableEnded || !(coding || Number(length))) return Promise.resolve(Buffer.alloc(0));
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const read = (): void => {
      while (req.readableLength > 0) chunks.push(req.read());
      if (!req.complete) return;
      const body = Buffer.concat(chunks);
      // In the same tick as the last read, or the stream would end.
      req.off('readable', read).off('error', reject).unshift(body);
      resolve(body);
    };
    req.on('readable', read).once('error', reject);
  });
}

async function ask(server: string, req: IncomingMessage, body: Buffer): Promise<IncomingMessage> {
  const asking = request(server, {
    path: new URL(server).pathname + req.url,
    method: req.method,
    headers: { ...forwarded(req), 'content-length': body.length },
  });
  // A later error reaches the answer too.
  asking.on('error', () => {});
  const [answer] = await once(asking.end(body), 'response');
  return answer;
}

/** Says whether one of the builders' servers took the request. */
export async function offerToBuilders(
  servers: readonly string[],
  req: IncomingMessage,
  res: ServerResponse,
): Promise<boolean> {
  if (servers.length === 0) return false;
  const body = await peekBody(req);
  for (const server of servers) {
    // A builder that has died is reported as a problem of its module.
    const answer = await ask(server, req, body).catch(() => undefined);
    if (!answer || answer.statusCode === NOT_MINE) {
      answer?.resume();
      continue;
    }
    res.writeHead(answer.statusCode ?? 200, forwarded(answer));
    // Either side may hang up on an event stream.
    await pipeline(answer, res).catch(() => {});
    return true;
  }
  return false;
}

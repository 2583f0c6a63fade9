import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Connect, ViteDevServer } from 'vite';

/**
 * Has plugins add their middleware to a stack of its own. Vite holds on to the first one for its
 * own middleware, which would serve sources and so gets no request.
 */
export function setPluginsApart(vite: ViteDevServer): void {
  const apart = ((req, res, next) =>
    apart.handle(req, res, next as Connect.NextFunction)) as Connect.Server;
  vite.middlewares = Object.assign(apart, vite.middlewares, { stack: [] });
}

/** The server through which the hub's requests reach the middleware of plugins. */
export class Endpoints {
  /** Only the hub knows it, so that all requests have passed its checks of host and origin. */
  readonly #secret = `/${randomUUID()}`;
  readonly #server = createServer((req, res) => void this.#answer(req, res));
  readonly #current: () => Promise<ViteDevServer | undefined>;

  constructor(current: () => Promise<ViteDevServer | undefined>) {
    this.#current = current;
  }

  /** Gives its URL. */
  async open(): Promise<string> {
    if (!this.#server.listening) await once(this.#server.listen(0, '127.0.0.1'), 'listening');
    return `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}${this.#secret}`;
  }

  close(): void {
    this.#server.close().closeAllConnections();
  }

  async #answer(req: IncomingMessage, res: ServerResponse): Promise<void> {
    const next = (error?: unknown): void => {
      if (error) console.error(`[esmx] A Vite plugin's middleware failed on ${req.url}:`, error);
      if (res.headersSent) res.destroy();
      else if (error) res.writeHead(500, { 'content-type': 'text/plain' }).end(String(error));
      else res.writeHead(421).end();
    };
    const vite = await this.#current();
    if (!vite || !req.url?.startsWith(this.#secret)) return next();
    req.url = req.url.slice(this.#secret.length);
    vite.middlewares(req, res, next);
  }
}

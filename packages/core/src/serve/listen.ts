import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, Server as NetServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import { log } from '../report/log.ts';

/** Puts a failure to listen in words, and leaves any other error as it is. */
export function explainListenError(error: unknown): unknown {
  const { syscall, code, address, port, message } = (error ?? {}) as NodeJS.ErrnoException &
    Partial<AddressInfo>;
  if (syscall !== 'listen') return error;
  const reason = code === 'EADDRINUSE' ? 'the port is already in use' : message;
  return new EsmxError(diagnose.cannotListen(`port ${port} of ${address}`, String(reason)));
}

/** The default server: `PORT` (3000) on `HOST`, or else on `defaultHost`, or else everywhere. */
export async function listen(listener: RequestListener, defaultHost?: string): Promise<Server> {
  const port = process.env.PORT?.trim() || '3000';
  const host = process.env.HOST || defaultHost;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new EsmxError(diagnose.cannotListen(`"${port}"`, 'a port is a number up to 65535'));
  }
  const server = createServer(listener);
  // Longer than the minute for which load balancers reuse a connection.
  server.keepAliveTimeout = 65_000;
  await new Promise<void>((resolve, reject) => {
    server.once('error', (error) => reject(explainListenError(error)));
    server.listen(Number(port), host, resolve);
  });
  const shown = process.env.HOST?.replace(/^.*:.*$/, '[$&]') || 'localhost';
  log(`Ready on http://${shown}:${(server.address() as AddressInfo).port}`);
  return server;
}

const LISTEN_CHANNEL = 'tracing:net.server.listen:asyncStart';

/** Every server that begins to listen from now on, the user's own included. */
export class OpenServers {
  readonly #servers = new Set<Server>();
  readonly #add = (message: unknown): void => {
    this.#servers.add((message as { server: Server }).server);
  };

  constructor() {
    subscribe(LISTEN_CHANNEL, this.#add);
  }

  /** From now on each response ends its connection, so that clients move on without a reset. */
  stopKeepingAlive(): void {
    for (const server of this.#servers) {
      server.prependListener('request', (req, res) => {
        if (req.httpVersionMajor === 1) res.setHeader('connection', 'close');
      });
    }
  }

  /**
   * Stops accepting, but leaves idle connections open for up to `linger` milliseconds: closing one
   * on which a request is just arriving would lose that request.
   */
  async handOver(linger: number): Promise<void> {
    this.stopKeepingAlive();
    const closed = [...this.#servers].map(
      (server) => new Promise((resolve) => NetServer.prototype.close.call(server, resolve)),
    );
    await Promise.race([Promise.all(closed), sleep(linger)]);
  }

  /** Stops accepting, and gives requests `patience` milliseconds. Says whether all finished. */
  async drain(patience: number): Promise<boolean> {
    unsubscribe(LISTEN_CHANNEL, this.#add);
    const servers = [...this.#servers];
    let open = servers.length;
    for (const server of servers) server.close(() => open--);
    const deadline = Date.now() + patience;
    while (open > 0 && Date.now() < deadline) {
      // A kept-alive connection goes idle when its response ends, and would then hold us up.
      for (const server of servers) server.closeIdleConnections?.();
      await sleep(20);
    }
    const finished = open === 0;
    for (const server of servers) server.closeAllConnections?.();
    return finished;
  }
}

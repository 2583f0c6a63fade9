import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { type EventEmitter, errorMonitor } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import { type AddressInfo, Server as NetServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../report/diagnostics.ts';
import { log } from '../report/log.ts';

/** Longer than the minute for which load balancers reuse a connection. */
const KEEP_ALIVE = 65_000;

/** The errors of servers that were yet to listen. A client's failed look-up looks just the same. */
const listenErrors = new WeakSet<object>();

function watchListening(server: Server): void {
  const emitter: EventEmitter = server;
  emitter.on(errorMonitor, (error: Error) => server.listening || listenErrors.add(error));
}

/** Puts a failure to listen in words, and leaves any other error as it is. */
export function explainListenError(error: unknown): unknown {
  const { syscall, code, address, port, hostname, message } = (error ??
    {}) as NodeJS.ErrnoException & Partial<AddressInfo> & { hostname?: string };
  if (syscall !== 'listen' && !listenErrors.has(error as object)) return error;
  if (hostname !== undefined) {
    const reason = `no address has that name (${code})`;
    return new EsmxError(diagnose.cannotListen(JSON.stringify(hostname), reason));
  }
  const reason = code === 'EADDRINUSE' ? 'the port is already in use' : message;
  const place = port === undefined || port < 0 ? address : `port ${port} of ${address ?? '::'}`;
  return new EsmxError(diagnose.cannotListen(String(place), String(reason)));
}

/** The default server: `PORT` (3000) on `HOST`, or else on `defaultHost`, or else everywhere. */
export async function listen(listener: RequestListener, defaultHost?: string): Promise<Server> {
  const port = process.env.PORT?.trim() || '3000';
  const host = process.env.HOST || defaultHost;
  if (!/^\d+$/.test(port) || Number(port) > 65535) {
    throw new EsmxError(diagnose.cannotListen(`"${port}"`, 'a port is a number up to 65535'));
  }
  const server = createServer(listener);
  server.keepAliveTimeout = KEEP_ALIVE;
  watchListening(server);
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
  #onListening: (() => void) | undefined;
  #adjust: ((server: Server) => void) | undefined;
  readonly #add = (message: unknown): void => {
    const { server } = message as { server: Server };
    this.#servers.add(server);
    this.#adjust?.(server);
    watchListening(server);
    server.once('listening', () => this.#onListening?.());
  };

  constructor() {
    subscribe(LISTEN_CHANNEL, this.#add);
  }

  get isListening(): boolean {
    return [...this.#servers].some(({ listening }) => listening);
  }

  /** Resolves when one more listens. */
  next(): Promise<void> {
    return new Promise((resolve) => {
      this.#onListening = resolve;
    });
  }

  /** Sets how long all keep an idle connection. With no `timeout`, only Node's default is raised. */
  keepAliveFor(timeout: number | undefined): void {
    const { keepAliveTimeout: untouched } = createServer();
    this.#adjust = (server) => {
      if (server.keepAliveTimeout === undefined) return;
      if (timeout !== undefined) server.keepAliveTimeout = timeout;
      else if (server.keepAliveTimeout === untouched) server.keepAliveTimeout = KEEP_ALIVE;
    };
    for (const server of this.#servers) this.#adjust(server);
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

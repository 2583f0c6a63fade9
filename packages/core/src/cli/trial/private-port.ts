import { once } from 'node:events';
import { type AddressInfo, createServer, type ListenOptions, Server } from 'node:net';
import { noteRequest } from '../../child/watch-self.ts';

const LOOPBACK = '127.0.0.1';

/**
 * Keeps a trial off the hub's ports, and away from visitors. `PORT` names a free one on loopback,
 * and a server that asks for any other address gets another such.
 */
export class PrivatePort {
  readonly #port: number;
  /** The servers that listen, in order. */
  readonly #servers: Server[] = [];
  #onListening: () => void = () => {};

  static async claim(): Promise<PrivatePort> {
    const probe = createServer().listen(0, LOOPBACK);
    await once(probe, 'listening');
    const { port } = probe.address() as AddressInfo;
    await new Promise((resolve) => probe.close(resolve));
    Object.assign(process.env, { PORT: String(port), HOST: LOOPBACK });
    return new PrivatePort(port);
  }

  private constructor(port: number) {
    this.#port = port;
    const { listen } = Server.prototype;
    const add = (server: Server): void => {
      this.#servers.push(server);
      this.#onListening();
    };
    Server.prototype.listen = function (this: Server, ...args: unknown[]): Server {
      const wanted = Number((args[0] as ListenOptions | undefined)?.port ?? args[0]);
      const done = args.find((each) => typeof each === 'function') as () => void;
      this.prependListener('request', noteRequest).once('listening', () => add(this));
      return listen.call(this, { host: LOOPBACK, port: wanted === port ? port : 0 }, done);
    };
  }

  /** The server on `PORT` once `start` has run, or else the first that `start` opened. */
  async serverOf(start: () => Promise<unknown>): Promise<Server> {
    const before = this.#servers.length;
    // It may never return, so a server on `PORT` is not kept waiting for that.
    const onPort = new Promise<void>((resolve) => {
      this.#onListening = () => this.#own() && resolve();
    });
    await Promise.race([start(), onPort]);
    for (;;) {
      // By then, those that were opened together all listen.
      await new Promise(setImmediate);
      const server = this.#own() ?? this.#servers.slice(before).find(({ listening }) => listening);
      if (server) return server;
      await new Promise<void>((resolve) => {
        this.#onListening = resolve;
      });
    }
  }

  #own(): Server | undefined {
    return this.#servers.find(
      (each) => (each.address() as AddressInfo | null)?.port === this.#port,
    );
  }
}

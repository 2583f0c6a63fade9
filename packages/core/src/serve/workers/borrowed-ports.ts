import cluster from 'node:cluster';
import type { Server } from 'node:net';
import type { Line } from '../../child/line.ts';
import { noteRequest } from '../../child/watch-self.ts';
import type { Address, PrimaryVerbs } from './messages.ts';

interface Connection {
  close(): void;
}

/** What `node:net` needs of a listening handle. It sets `onconnection`. */
interface StandIn {
  listen(): number;
  close(): void;
  ref(): void;
  unref(): void;
  getsockname?(out: object): number;
  onconnection?(errno: number, connection: Connection): void;
}

type GetServer = (
  server: Server,
  query: Address & { addressType: number | string },
  done: (errno: number, handle: StandIn | null) => void,
) => void;

/**
 * Has every server of this worker listen through the primary's `Ports`. It takes the one place where
 * `node:net` asks `node:cluster` for a handle, so `listen` behaves as ever, in any framework.
 */
export class BorrowedPorts {
  readonly #primary: Line<PrimaryVerbs>;
  readonly #handles = new Map<string, StandIn>();
  readonly #taken = new Set<string>();

  constructor(primary: Line<PrimaryVerbs>) {
    this.#primary = primary;
    const hooks = cluster as unknown as { _getServer: GetServer };
    const original = hooks._getServer;
    hooks._getServer = (server, query, done) => {
      const isDatagram = typeof query.addressType === 'string';
      if (isDatagram) original(server, query, done);
      else void this.#open(server, query, done);
    };
  }

  take(key: string, connection: Connection): boolean {
    const handle = this.#handles.get(key);
    if (handle) handle.onconnection?.(0, connection);
    else connection.close();
    return handle !== undefined;
  }

  async #open(server: Server, address: Address, done: Parameters<GetServer>[2]): Promise<void> {
    const key = this.#freeKey(address);
    const opened = await this.#primary.ask('openPort', key, address);
    if (!opened) return;
    if ('errno' in opened) {
      this.#taken.delete(key);
      return process.nextTick(done, opened.errno, null);
    }
    const handle: StandIn = {
      listen: () => 0,
      ref() {},
      unref() {},
      close: () => {
        this.#handles.delete(key);
        this.#taken.delete(key);
        void this.#primary.ask('closePort', key);
      },
    };
    if (typeof opened.name === 'object') {
      handle.getsockname = (out) => Object.assign(out, opened.name) && 0;
    }
    this.#handles.set(key, handle);
    server.prependListener('request', noteRequest);
    done(0, handle);
  }

  /** The same in every worker. A second server on one address gets its own, and so fails as ever. */
  #freeKey({ address, port, fd }: Address): string {
    for (let count = 0; ; count++) {
      const key = JSON.stringify([address, port, fd, count]);
      if (this.#taken.has(key)) continue;
      this.#taken.add(key);
      return key;
    }
  }
}

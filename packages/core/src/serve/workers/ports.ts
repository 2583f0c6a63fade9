import { once } from 'node:events';
import { createServer, type ListenOptions, type Server, type Socket } from 'node:net';
import type { Line } from '../../child/line.ts';
import type { Address, Opened, WorkerVerbs } from './messages.ts';

type Taker = Line<WorkerVerbs>;

/** After this many milliseconds without an answer, the next worker is asked too. */
const KNOCK_PATIENCE = 50;
const MOST_WAITING = 4096;
const UV_TCP_IPV6ONLY = 1;

function optionsOf({ address, port, fd = -1, flags = 0, ...rest }: Address): ListenOptions {
  const { backlog, readableAll, writableAll } = rest;
  if (fd >= 0) return { fd, backlog } as ListenOptions;
  if (port < 0) return { path: address ?? undefined, backlog, readableAll, writableAll };
  return { host: address ?? undefined, port, backlog, ipv6Only: (flags & UV_TCP_IPV6ONLY) > 0 };
}

/** One listening socket, whose connections go to the workers in turn. */
class Port {
  readonly opened: Promise<Opened>;
  readonly takers = new Set<Taker>();
  readonly #key: string;
  readonly #server: Server;
  readonly #waiting: Socket[] = [];
  /** The takers that are not being asked, the next first. */
  #idle: Taker[] = [];

  constructor(key: string, address: Address) {
    this.#key = key;
    this.#server = createServer({ pauseOnConnect: true }, (socket) => {
      this.#waiting.push(socket.on('error', () => {}));
      void this.#feedNext();
    });
    this.#server.maxConnections = MOST_WAITING;
    // Once it listens, an error is that of one connection.
    this.#server.on('error', () => {}).listen(optionsOf(address));
    this.opened = once(this.#server, 'listening').then(
      () => ({ name: this.#server.address() }),
      ({ errno = -1 }: NodeJS.ErrnoException) => ({ errno }),
    );
  }

  add(taker: Taker): void {
    this.takers.add(taker);
    this.#idle.push(taker);
    void this.#feedNext();
  }

  remove(taker: Taker): boolean {
    this.#idle = this.#idle.filter((each) => each !== taker);
    return this.takers.delete(taker);
  }

  close(): void {
    this.#server.close();
    for (const socket of this.#waiting.splice(0)) socket.destroy();
  }

  /** A worker has to answer before it gets a connection, so none is sent to one that is stuck. */
  async #feedNext(): Promise<void> {
    const taker = this.#waiting.length > 0 ? this.#idle.shift() : undefined;
    if (!taker) return;
    const timer = setTimeout(() => this.#feedNext(), KNOCK_PATIENCE);
    const isWilling = await taker.ask('knock');
    clearTimeout(timer);
    if (isWilling) await this.#feed(taker);
    if (isWilling && this.takers.has(taker)) this.#idle.push(taker);
    void this.#feedNext();
  }

  async #feed(taker: Taker): Promise<void> {
    for (let socket = this.#waiting.shift(); socket; socket = this.#waiting.shift()) {
      // A worker says that it has one before it reads it, so one that it died on is still whole.
      const { _handle: handle } = socket as Socket & { _handle: unknown };
      const isTaken = !handle || (await taker.askWith(handle, 'take', this.#key));
      if (!isTaken) return void this.#waiting.unshift(socket);
      socket.destroy();
    }
  }
}

/**
 * The hub's listening sockets. `node:cluster` would close one with its last worker, and lose the
 * connection that it was handing to a worker which died. Here, connections wait for the next.
 */
export class Ports {
  readonly #ports = new Map<string, Port>();

  async open(taker: Taker, key: string, address: Address): Promise<Opened> {
    const port = this.#ports.get(key) ?? new Port(key, address);
    this.#ports.set(key, port);
    const opened = await port.opened;
    if ('errno' in opened) this.#ports.delete(key);
    else port.add(taker);
    return opened;
  }

  /** The port closes with its last taker, unless it is `kept` for a successor. */
  release(taker: Taker, key: string, isKept: boolean): void {
    const port = this.#ports.get(key);
    if (!port?.remove(taker) || port.takers.size > 0 || isKept) return;
    port.close();
    this.#ports.delete(key);
  }

  /** For a worker that has ended. */
  forget(taker: Taker): void {
    for (const port of this.#ports.values()) port.remove(taker);
  }

  close(): void {
    for (const port of this.#ports.values()) port.close();
  }
}

import { Agent, Server } from 'node:http';
import { type AddressInfo, isIPv6, Socket } from 'node:net';
import type { Call } from '../contract.ts';

type Done = (error?: Error | null) => void;

/** One end of a connection in memory. It is a `Socket`, as servers and their plugins expect. */
class End extends Socket {
  #peer: End = this;
  /** Ends the write that filled the peer's buffer. */
  #resume: Done | undefined;

  static pair(address: AddressInfo): [End, End] {
    const [a, b] = [new End(address), new End(address)];
    [a.#peer, b.#peer] = [b, a];
    return [a, b];
  }

  constructor({ address, family, port }: AddressInfo) {
    super({ allowHalfOpen: true });
    const facts = {
      localAddress: address,
      localFamily: family,
      localPort: port,
      remoteAddress: address,
      remoteFamily: family,
      remotePort: 0,
      address: (): AddressInfo => ({ address, family, port }),
    };
    for (const [name, value] of Object.entries(facts)) Object.defineProperty(this, name, { value });
  }

  override _read(): void {
    const resume = this.#peer.#resume;
    this.#peer.#resume = undefined;
    resume?.();
  }

  override _write(chunk: Buffer | string, encoding: BufferEncoding, done: Done): void {
    this._writev([{ chunk, encoding }], done);
  }

  override _writev(
    parts: { chunk: Buffer | string; encoding: BufferEncoding }[],
    done: Done,
  ): void {
    // Copied, since a writer may fill its buffer again.
    const bytes = Buffer.concat(
      parts.map(({ chunk, encoding }) =>
        typeof chunk === 'string' ? Buffer.from(chunk, encoding) : chunk,
      ),
    );
    // Later, so that no handler runs inside its caller.
    process.nextTick(() => {
      if (this.#peer.destroyed) this.destroy();
      else if (bytes.length === 0 || this.#peer.push(bytes)) done();
      else this.#resume = done;
    });
  }

  override _final(done: Done): void {
    this.#peer.push(null);
    done();
  }

  override _destroy(error: Error | null, done: Done): void {
    // The peer still reads what it has been sent, unless it is stuck in sending more.
    process.nextTick(() => (this.#peer.#resume ? this.#peer.destroy() : this.#peer.push(null)));
    super._destroy(error, done);
  }
}

/**
 * An agent that hands a call straight to the server that took the visitor's request. Over TCP the
 * call would wait to be accepted behind every visitor who has come since, and in a burst would
 * spend its time limit there. It would also be refused by a server that is shutting down.
 */
export function ownServerAgent({ visitor, url }: Call): Agent | undefined {
  const server = (visitor?.socket as { server?: unknown } | undefined)?.server;
  if (!(server instanceof Server)) return undefined;
  const address = url.hostname.replace(/^\[|\]$/g, '');
  const family = isIPv6(address) ? 'IPv6' : 'IPv4';
  const createConnection = (): Socket => {
    const [client, accepted] = End.pair({ address, family, port: Number(url.port || 80) });
    server.emit('connection', accepted);
    return client;
  };
  return Object.assign(new Agent(), { createConnection });
}

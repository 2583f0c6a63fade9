import { unlessAborted } from './abort.ts';
import { type Call, isRead, type Platform, type Reply } from './contract.ts';

type Run = (signal: AbortSignal) => Promise<Reply>;

interface Flight {
  call: Call;
  reply: Promise<Reply>;
  controller: AbortController;
  waiting: number;
}

function keyOf({
  method,
  url,
  headers,
  visitor,
  cookieOrigins,
  cache,
  timeout,
  retry,
}: Call): string {
  // With the cookie even if this URL does not get it, since a redirect may lead to one that does.
  const cookie = cookieOrigins.length > 0 && [visitor?.headers.cookie, cookieOrigins];
  return JSON.stringify([method, url, headers, cookie, cache, timeout, retry]);
}

/** Joins identical reads that are in flight. One is aborted only when all its callers have left. */
export class Flights {
  readonly #flights = new Map<string, Flight>();
  readonly #mayShare: Platform['mayShare'];

  constructor(mayShare: Platform['mayShare']) {
    this.#mayShare = mayShare;
  }

  async join(call: Call, signal: AbortSignal, run: Run): Promise<Reply> {
    // A read that follows a write must not get an answer that was asked for before it.
    if (!isRead(call)) return run(signal).finally(() => this.#flights.clear());

    const key = keyOf(call);
    const flight = this.#flights.get(key) ?? this.#start(key, call, run);
    flight.waiting++;
    let reply: Reply;
    try {
      reply = await unlessAborted(flight.reply, signal);
    } finally {
      if (--flight.waiting === 0 && signal.aborted) {
        this.#end(key, flight);
        flight.controller.abort(signal.reason);
      }
    }
    return flight.call === call || this.#mayShare(reply, flight.call, call) ? reply : run(signal);
  }

  #start(key: string, call: Call, run: Run): Flight {
    const controller = new AbortController();
    const reply = run(controller.signal).finally(() => this.#end(key, flight));
    const flight: Flight = { call, reply, controller, waiting: 0 };
    this.#flights.set(key, flight);
    return flight;
  }

  #end(key: string, flight: Flight): void {
    if (this.#flights.get(key) === flight) this.#flights.delete(key);
  }
}

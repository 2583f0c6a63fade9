// Load for a server, in runs of a fraction of a second. Tools such as wrk drop the requests in flight
// when a run ends, which in so short a run would count against the slower side.
import { once } from 'node:events';
import { connect } from 'node:net';
import { budgeted, pick, untilNarrow } from './interleave.mjs';
import { cpuClock } from './processes.mjs';

/** Milliseconds. A shared machine's speed changes within a round, so servers take many turns in one. */
const TURN = 10;
const ROUND = 500;
const LAST_CHUNK = '\r\n0\r\n\r\n';

/** Servers answer crawlers in another way. */
export const USER_AGENT =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';

/** Gives a function that takes the pieces of one response, and tells when it is whole. */
function responseReader() {
  let [head, left, tail] = ['', undefined, ''];
  return (buffer, size) => {
    if (left === undefined) {
      const before = head.length;
      head += buffer.latin1Slice(0, Math.min(size, 4096));
      const end = head.indexOf('\r\n\r\n');
      if (end < 0) return false;
      head = head.slice(0, end);
      if (!head.startsWith('HTTP/1.1 200')) throw new Error(`Under load, the answer was:\n${head}`);
      left = Number(/^content-length: (\d+)/im.exec(head)?.[1] ?? Infinity) + end + 4 - before;
    }
    left -= size;
    if (left !== Infinity) return left === 0;
    tail = (tail + buffer.latin1Slice(Math.max(0, size - 7), size)).slice(-7);
    return tail === LAST_CHUNK;
  };
}

const shared = Buffer.alloc(2 ** 18);

/** A kept connection that asks for one URL. It parses little, so as to outrun the barest server. */
async function connection(url) {
  const { host, hostname, port, pathname, search } = new URL(url);
  const request = Buffer.from(
    `GET ${pathname}${search} HTTP/1.1\r\nHost: ${host}\r\nUser-Agent: ${USER_AGENT}\r\n\r\n`,
  );
  let waiting;
  const callback = (size) => {
    try {
      if (waiting.read(shared, size)) waiting.resolve();
    } catch (error) {
      waiting.reject(error);
    }
  };
  const socket = connect({ host: hostname, port, onread: { buffer: shared, callback } });
  const lose = (cause) => waiting?.reject(new Error(`${url} was lost under load.`, { cause }));
  socket
    .on('error', lose)
    .on('close', lose)
    .setTimeout(60_000, () => socket.destroy());
  await once(socket, 'connect');
  return {
    ask: () =>
      new Promise((resolve, reject) => {
        waiting = { read: responseReader(), resolve, reject };
        socket.write(request);
      }),
    close: () => socket.destroy(),
  };
}

/** A server, and the page to ask it for. */
export async function loader(server, path, connections = 32) {
  return { url: server.url + path, connections, cpuSeconds: await cpuClock(server.child.pid) };
}

/** Keeps connections to a server, and counts what it does in its turns. */
class Load {
  #connections;
  #cpuSeconds;
  #since;

  static async open({ url, connections: length, cpuSeconds }) {
    const load = new Load();
    load.#connections = await Promise.all(Array.from({ length }, () => connection(url)));
    load.#cpuSeconds = cpuSeconds;
    load.#reset();
    return load;
  }

  /** Gives the number of requests. Each connection makes at least one. */
  async turn(length) {
    const began = performance.now();
    let count = 0;
    const visit = async ({ ask }) => {
      do {
        await ask();
        count++;
      } while (performance.now() - began < length);
    };
    await Promise.all(this.#connections.map(visit));
    this.#since.count += count;
    this.#since.milliseconds += performance.now() - began;
    return count;
  }

  /** Requests a second since the last call, by each clock. What a collector does between turns counts too. */
  rates() {
    const { count, milliseconds, cpu } = this.#since;
    this.#reset();
    return { cpu: count / (this.#since.cpu - cpu), wall: (count * 1000) / milliseconds };
  }

  close() {
    for (const { close } of this.#connections) close();
  }

  #reset() {
    this.#since = { count: 0, milliseconds: 0, cpu: this.#cpuSeconds() };
  }
}

/** V8 optimizes by the number of calls, so a slow server needs longer: 4 to 15 s, for 5,000 requests. */
async function warm(target) {
  const load = await Load.open(target);
  let count = 0;
  for (let spent = 0; spent < 4 || (spent < 15 && count < budgeted(5000)); spent++)
    count += await load.turn(budgeted(1000));
  load.close();
}

/** As `interleave`, for loaders. A sample has a rate by the `cpu` and by the `wall`. */
export async function interleaveRates(loaders, seconds, rowsOf) {
  await Promise.all(Object.values(loaders).map(warm));
  const loads = {};
  for (const [name, target] of Object.entries(loaders)) loads[name] = await Load.open(target);
  const takeRound = async (order) => {
    const began = performance.now();
    while (performance.now() - began < ROUND)
      for (const name of order) await loads[name].turn(TURN);
    return Object.fromEntries(order.map((name) => [name, loads[name].rates()]));
  };
  try {
    // So that accepting the connections is not timed.
    await takeRound(Object.keys(loads));
    return await untilNarrow(Object.keys(loads), takeRound, seconds, rowsOf);
  } finally {
    for (const load of Object.values(loads)) load.close();
  }
}

export const PER_CPU_SECOND = 'requests/CPU s';

/** The row of two loaders. */
export async function compareRates(loaders, seconds, row) {
  const rowsOf = (runs) => [{ unit: PER_CPU_SECOND, ...row, ...pick(runs, 'cpu') }];
  return (await interleaveRates(loaders, seconds, rowsOf))[0];
}

// Load for a server, in runs of a fraction of a second. Tools such as wrk drop the requests in flight
// when a run ends, which in so short a run would count against the slower side.
import { once } from 'node:events';
import { connect } from 'node:net';
import { budgeted, compare } from './interleave.mjs';
import { cpuClock } from './processes.mjs';

const RUN = 200;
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

/** Gives a function that loads the server, and gives its requests a second by each clock. */
export async function loader(server, path, connections = 32) {
  const cpuSeconds = await cpuClock(server.child.pid);
  return async (length = RUN) => {
    const all = await Promise.all(
      Array.from({ length: connections }, () => connection(server.url + path)),
    );
    try {
      // So that accepting them is not timed.
      await all.at(-1).ask();
      const [cpu, began] = [cpuSeconds(), performance.now()];
      let count = 0;
      const visit = async ({ ask }) => {
        do {
          await ask();
          count++;
        } while (performance.now() - began < length);
      };
      await Promise.all(all.map(visit));
      return {
        count,
        cpu: count / (cpuSeconds() - cpu),
        wall: (count * 1000) / (performance.now() - began),
      };
    } finally {
      for (const { close } of all) close();
    }
  };
}

/** V8 optimizes by the number of calls, so a slow server needs longer: 4 to 15 s, for 5,000 requests. */
async function warm(load) {
  const second = budgeted(1000);
  let count = 0;
  for (let spent = 0; spent < 4 || (spent < 15 && count < budgeted(5000)); spent++)
    count += (await load(second)).count;
}

export const warmUp = (...loaders) => Promise.all(loaders.map(warm));

export const PER_CPU_SECOND = 'requests/CPU s';

/** The row of two loaders. */
export async function compareRates({ ours, other }, seconds, row) {
  await warmUp(ours, other);
  const byCpu = (load) => async () => (await load()).cpu;
  return compare({ ours: byCpu(ours), other: byCpu(other) }, seconds, {
    unit: PER_CPU_SECOND,
    ...row,
  });
}

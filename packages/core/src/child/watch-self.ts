import { AsyncLocalStorage } from 'node:async_hooks';
import type { IncomingMessage } from 'node:http';
import { Worker } from 'node:worker_threads';
import { type LastWords, ON_STALL, PULSE, say, type Watch } from './last-words.ts';

const LONGEST_REQUEST = 500;
const MOST_FRAMES = 50;
const MOST_SHOWN = 12;

const running = new AsyncLocalStorage<string>();
const latest = Buffer.from(new SharedArrayBuffer(LONGEST_REQUEST + 1));

/** Lets last words name this request. Call it as the request comes in. */
export function noteRequest({ method, url = '' }: IncomingMessage): void {
  // The query may hold a secret.
  const query = url.indexOf('?');
  const request = `${method} ${query < 0 ? url : url.slice(0, query)}`;
  latest[latest.write(request, 0, LONGEST_REQUEST, 'latin1')] = 0;
  running.enterWith(request);
}

/** The stack below `top`, as Node would print it or as `prepare` makes it. */
function stackBelow<T>(top: () => void, prepare = Error.prepareStackTrace): T {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Object.assign(Error, { prepareStackTrace: prepare, stackTraceLimit: MOST_FRAMES });
  const holder = {} as { stack: T };
  Error.captureStackTrace(holder, top);
  const { stack } = holder;
  Object.assign(Error, { prepareStackTrace, stackTraceLimit });
  return stack;
}

function speaker(event: LastWords['event']): () => void {
  return function speak() {
    const frames = String(stackBelow(speak))
      .split('\n')
      .filter((line) => /^\s+at /.test(line) && !/[ (]node:|^\s+at <anonymous>:1:/.test(line));
    say({
      event,
      request: running.getStore()?.slice(0, LONGEST_REQUEST),
      stack: frames.slice(0, MOST_SHOWN).join('\n'),
      files: stackBelow(speak, (_, calls) => calls.flatMap((call) => call.getFileName() ?? [])),
    });
  };
}

/** Sees to it that the parent learns what this process was doing, should it exit or stall. */
export function watchSelf(limits: Pick<Watch, 'stall' | 'memory'>): void {
  const pulse = new Int32Array(new SharedArrayBuffer(4));
  setInterval(() => Atomics.add(pulse, 0, 1), PULSE).unref();
  Object.assign(globalThis, { [Symbol.for(ON_STALL)]: speaker('stall') });
  process.on('exit', speaker('exit'));
  const workerData: Watch = { ...limits, pulse, latest, parent: process.ppid };
  // With no flags or variables, so that what the user preloads is not loaded there again.
  const thread = new URL('./watchdog-thread.js', import.meta.url);
  new Worker(thread, { workerData, execArgv: [], env: {} }).unref();
}

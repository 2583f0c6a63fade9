import { readSync, writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import { type Call, failure, type Outcome, QUESTIONS, settle, Wire } from './wire.ts';

/** On a thread, so that it ends a process whose own code never yields. */
const ORPHAN_WATCH = `const parent = require('node:worker_threads').workerData;
setInterval(() => process.ppid === parent || process.kill(process.pid, 'SIGKILL'), 500);`;

/** Sends a line and blocks until one comes back, as a bundler wants its answers at once. */
function ask(line: string): string {
  const question = Buffer.from(`${line}\n`);
  for (let sent = 0; sent < question.length; ) sent += writeSync(QUESTIONS, question, sent);
  const chunk = Buffer.allocUnsafe(4096);
  let answer = '';
  while (!answer.endsWith('\n')) {
    const length = readSync(QUESTIONS, chunk);
    if (length === 0) process.exit();
    answer += chunk.toString('latin1', 0, length);
  }
  return answer;
}

/** Lets the parent call `open`, and the functions in what it returns, for as long as it lives. */
export function serveParent(open: (...args: never[]) => unknown): void {
  new Worker(ORPHAN_WATCH, { eval: true, workerData: Number(process.argv[2]) }).unref();
  const callParent = (call: Call): unknown => settle(wire.decode<Outcome>(ask(wire.encode(call))));
  const wire: Wire = new Wire(callParent, open);
  process.on('message', async ([id, line]: [number, string]) => {
    let outcome: string;
    try {
      outcome = wire.encode({ value: await wire.run(line) });
    } catch (error) {
      outcome = wire.encode(failure(error));
    }
    if (process.connected) process.send?.({ esmx: [id, outcome] });
  });
  process.on('disconnect', () => process.stdout.write('', () => process.exit()));
  // Ctrl+C reaches the whole group. The parent ends this process when it has finished with it.
  process.on('SIGINT', () => {});
}

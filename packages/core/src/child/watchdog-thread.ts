// Runs beside a child's main thread, and so goes on while that one spins.
import { Session } from 'node:inspector';
import { workerData } from 'node:worker_threads';
import { ON_STALL, PULSE, say, type Watch } from './last-words.ts';

const { pulse, latest, parent, stall, memory } = workerData as Watch;
/** A child whose parent has gone ends by itself, unless it is silent for this long. */
const ORPHAN_PATIENCE = 1000;

function reportStall(): void {
  // This much is known even of a thread that waits in a system call, and takes no interrupt.
  const [request] = Buffer.from(latest).toString('latin1').split('\0');
  say({ event: 'stall', latest: request || undefined });
  // The inspector interrupts the running code, and evaluates on top of its stack. No port opens.
  const session = new Session();
  session.connectToMainThread();
  const expression = `globalThis[Symbol.for('${ON_STALL}')]()`;
  session.post('Runtime.evaluate', { expression }, () => session.disconnect());
}

let seen = 0;
let silence = 0;

setInterval(() => {
  const now = Atomics.load(pulse, 0);
  silence = now === seen ? silence + PULSE : 0;
  seen = now;
  if (silence >= stall && silence < stall + PULSE) reportStall();
  const isTooLarge = memory !== undefined && process.memoryUsage.rss() > memory;
  if (isTooLarge) say({ event: 'memory' });
  const isOrphan = silence >= ORPHAN_PATIENCE && process.ppid !== parent;
  if (isTooLarge || isOrphan) process.kill(process.pid, 'SIGKILL');
}, PULSE);

// Runs on a thread of its own, and writes to the descriptor: `console` would wait for the main one.
import { writeSync } from 'node:fs';
import { parentPort, workerData } from 'node:worker_threads';
import type { Step } from './progress.ts';

/** With room to spare, so that a busy machine too is never silent for five seconds. */
const EVERY = 4000;

let steps: Step[] = [];
parentPort?.on('message', (now: Step[]) => {
  steps = now;
});

function report(): void {
  const running = steps.map(
    ({ what, since }) => `${what}, ${Math.round((Date.now() - since) / 1000)} s`,
  );
  try {
    if (running.length > 0) writeSync(2, `[esmx] Still ${running.join('; ')}\n`);
  } catch {
    // Nobody is reading.
  }
  setTimeout(report, running.length > 0 ? EVERY : 100);
}

setTimeout(report, Math.max(0, (workerData as number) + EVERY - Date.now()));

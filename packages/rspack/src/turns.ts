import { performance } from 'node:perf_hooks';

/** Milliseconds over which the thread is watched. */
const GLANCE = 30;
/** Below this share of use, the thread has time for another compilation. */
const IDLE = 0.3;

let line = Promise.resolve();

/** Calls `then` whenever the thread has been mostly idle, until the timer is cleared. */
function whenIdle(then: () => void): NodeJS.Timeout {
  let last = performance.eventLoopUtilization();
  return setInterval(() => {
    if (performance.eventLoopUtilization(last).utilization < IDLE) then();
    last = performance.eventLoopUtilization();
  }, GLANCE);
}

/**
 * Waits for a turn at reading modules, and gives the function that ends it. Every import calls into
 * this one thread. Compilations that share it all reach the minifier at the end, with the other
 * cores idle until then; in turns, the first is minified while the next is read. A turn that leaves
 * the thread idle ends by itself, so a slow loader holds up no other.
 */
export async function takeTurn(): Promise<() => void> {
  const earlier = line;
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => {
    end = resolve;
  });
  line = ended;
  await earlier;
  const timer = whenIdle(end);
  void ended.then(() => clearInterval(timer));
  return end;
}

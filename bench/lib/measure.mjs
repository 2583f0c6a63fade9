import { setTimeout as sleep } from 'node:timers/promises';

/** A fixed number of samples of each contender, for sizes and warm-ups. Times go through `interleave`. */
export async function inTurn(rounds, contenders) {
  const samples = Object.fromEntries(Object.keys(contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [name, take] of Object.entries(contenders)) samples[name].push(await take(round));
  }
  return samples;
}

export async function milliseconds(work) {
  const began = performance.now();
  await work();
  return performance.now() - began;
}

export async function until(condition, pause = 5) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${condition}`);
    await sleep(pause);
  }
}

export const textOf = async (url) => (await fetch(url)).text();

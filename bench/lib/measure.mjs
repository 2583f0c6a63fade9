import { execFile, spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { install } from '../../scripts/apt.mjs';

const run = promisify(execFile);

/** Takes one sample of each contender in turn, `rounds` times, so that drift falls on all alike. */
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

async function wrk(url, seconds) {
  if (spawnSync('wrk', ['--version']).error) install(['wrk']);
  const { stdout } = await run('wrk', ['-t1', '-c32', '--timeout=10s', `-d${seconds}s`, url]);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${url} failed under load:\n${stdout}`);
  return Number(/Requests\/sec:\s+([\d.]+)/.exec(stdout)[1]);
}

/** Requests a second of each URL, after a run that warms the server up. */
export async function throughput(urls) {
  for (const url of Object.values(urls)) await wrk(url, 5);
  return inTurn(
    5,
    Object.fromEntries(Object.entries(urls).map(([name, url]) => [name, () => wrk(url, 2)])),
  );
}

/** The resident megabytes of a process and its descendants. */
export async function residentMemory(pid) {
  const { stdout } = await run('ps', ['-eo', 'pid=,ppid=,rss=']);
  const all = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number));
  const total = (own) =>
    all.reduce(
      (sum, [id, parent, size]) => sum + (id === own ? size : parent === own ? total(id) : 0),
      0,
    );
  return total(pid) / 1024;
}

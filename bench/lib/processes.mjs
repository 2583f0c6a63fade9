// What a process and its descendants use.
import { execFile } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';

async function familyOf(pid) {
  const { stdout } = await promisify(execFile)('ps', ['-eo', 'pid=,ppid=,rss=']);
  const all = stdout
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/).map(Number))
    .map(([id, parent, kilobytes]) => ({ id, parent, kilobytes }));
  const from = (own) => [own, ...all.filter(({ parent }) => parent === own.id).flatMap(from)];
  return from(all.find(({ id }) => id === pid));
}

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** In megabytes. */
export const residentMemory = async (pid) =>
  sum((await familyOf(pid)).map(({ kilobytes }) => kilobytes)) / 1024;

/** Only Linux tells another process's CPU time finely enough. Elsewhere the wall clock stands in. */
export const HAS_CPU_CLOCK = existsSync('/proc/self/schedstat');

/** Gives a function for the CPU seconds so far, of all threads, the collector's included. */
export async function cpuClock(pid) {
  if (!HAS_CPU_CLOCK) return () => performance.now() / 1000;
  const folders = (await familyOf(pid)).map(({ id }) => `/proc/${id}/task`);
  const nanoseconds = (folder) =>
    readdirSync(folder).map((thread) =>
      Number.parseInt(readFileSync(`${folder}/${thread}/schedstat`, 'utf8'), 10),
    );
  return () => sum(folders.flatMap(nanoseconds)) / 1e9;
}

import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';

export function cacheFolder(root: string): string {
  return path.join(root, 'node_modules', '.cache', 'esmx');
}

/** A `.` or `..` segment, a doubled or last separator, or on Windows a forward slash. */
const UNTIDY = path.sep === '/' ? /\/\.{0,2}(\/|$)/ : /\\\.{0,2}(\\|$)|\//;

/** As `path.relative`, which is slow for something that a build asks many times about each file. */
export function relativeTo(folder: string, file: string): string {
  if (UNTIDY.test(file) || UNTIDY.test(folder) || folder.startsWith(file))
    return path.relative(folder, file);
  let up = '';
  for (let end = folder.length; end > 0; end = folder.lastIndexOf(path.sep, end - 1)) {
    if (file[end] === path.sep && file.startsWith(folder.slice(0, end)))
      return up + file.slice(end + 1);
    up += `..${path.sep}`;
  }
  return path.relative(folder, file);
}

export function remove(folder: string): void {
  rmSync(folder, { recursive: true, force: true });
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

let made = 0;

/** A new folder `<prefix>-<pid>-<n>`. Those that killed processes left there are removed. */
export function scratchFolder(parent: string, prefix: string): string {
  mkdirSync(parent, { recursive: true });
  for (const name of readdirSync(parent)) {
    const pid = name.startsWith(prefix) && /^-(\d+)-\d+(\.old)?$/.exec(name.slice(prefix.length));
    if (pid && !isRunning(Number(pid[1]))) remove(path.join(parent, name));
  }
  const folder = path.join(parent, `${prefix}-${process.pid}-${made++}`);
  remove(folder);
  mkdirSync(folder);
  return folder;
}

/** A finished build that has taken the place of `dist`, with the old one kept until it is sure. */
export class Replacement {
  readonly #dist: string;
  readonly #old: string;

  constructor(staged: string, dist: string) {
    this.#dist = dist;
    this.#old = `${staged}.old`;
    if (existsSync(dist)) renameSync(dist, this.#old);
    renameSync(staged, dist);
  }

  keep(): void {
    remove(this.#old);
  }

  undo(): void {
    remove(this.#dist);
    if (existsSync(this.#old)) renameSync(this.#old, this.#dist);
  }
}

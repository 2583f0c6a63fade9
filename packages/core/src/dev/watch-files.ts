import { unwatchFile, watchFile } from 'node:fs';

/**
 * Calls `onChange` when one of a few files changes, appears or goes, and returns the stopper.
 * It polls, because that survives the renames with which editors and builds replace files.
 */
export function watchFiles(files: Iterable<string>, onChange: () => void): () => void {
  const watched = [...files];
  let timer: NodeJS.Timeout | undefined;
  const listener = (now: { mtimeMs: number }, before: { mtimeMs: number }): void => {
    if (now.mtimeMs === before.mtimeMs) return;
    clearTimeout(timer);
    timer = setTimeout(onChange, 50);
  };
  for (const file of watched) watchFile(file, { interval: 200 }, listener);
  return () => {
    clearTimeout(timer);
    for (const file of watched) unwatchFile(file, listener);
  };
}

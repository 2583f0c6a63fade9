import { statSync } from 'node:fs';

/** Remembers what `read` gives until the file changes. */
export function perFile<Result>(read: (file: string) => Result): (file: string) => Result {
  const known = new Map<string, { version: string; result: Result }>();
  return (file) => {
    const { ino, mtimeMs, ctimeMs, size } = statSync(file);
    // An install may put a file in place with the size and the modification time of the old one.
    const version = `${ino} ${mtimeMs} ${ctimeMs} ${size}`;
    let entry = known.get(file);
    if (entry?.version !== version) {
      entry = { version, result: read(file) };
      known.set(file, entry);
    }
    return entry.result;
  };
}

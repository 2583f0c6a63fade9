import { existsSync, lstatSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { refuse } from './diagnostics.ts';

/** Contents by relative path. */
export type Files = Record<string, string | Buffer>;

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

export function under(folder: string, files: Files): Files {
  return Object.fromEntries(
    Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]),
  );
}

/** Throws if any of the files exists. */
export function checkNew(root: string, files: Files): void {
  const isTaken = (name: string): boolean => {
    try {
      return lstatSync(path.join(root, name), { throwIfNoEntry: false }) !== undefined;
    } catch {
      // A file stands where a folder must be.
      return true;
    }
  };
  const taken = Object.keys(files).filter(isTaken);
  if (taken.length > 0) throw refuse.existing(taken);
}

/** Writes all of the files or, if any exists, none. */
export function writeNew(root: string, files: Files): void {
  checkNew(root, files);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content, { flag: 'wx' });
  }
}

/**
 * Puts `line` above the one line that `anchor` matches, or below it and one level deeper. Says
 * whether it did: with no such line, or several, a guess could break the file.
 */
export function insertLine(
  file: string,
  anchor: RegExp,
  where: 'above' | 'below',
  line: string,
): boolean {
  if (!existsSync(file)) return false;
  const text = readFileSync(file, 'utf8');
  const end = text.includes('\r\n') ? '\r\n' : '\n';
  const lines = text.split(end);
  const [found, other] = lines.filter((each) => anchor.test(each));
  if (found === undefined || other !== undefined) return false;
  const indent = `${/^[ \t]*/.exec(found)?.[0]}  `;
  lines.splice(lines.indexOf(found) + (where === 'below' ? 1 : 0), 0, indent + line);
  writeFileSync(file, lines.join(end));
  return true;
}

import type { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';

/** Milliseconds. Vite's watcher drops the changes that come within 50 of one that it has told. */
const DEAF_FOR = 80;

function stampOf(file: string): string | undefined {
  try {
    const { mtimeMs, size } = statSync(file);
    return `${mtimeMs} ${size}`;
  } catch {
    return undefined;
  }
}

/**
 * Tells of a write that closely follows another, as a formatter's does, or a save's after it has
 * emptied the file. Vite alone reads a file late enough to get it, but here it is compiled at once.
 */
export function tellSecondWrites(watcher: Pick<EventEmitter, 'on' | 'emit'>): void {
  const timers = new Map<string, NodeJS.Timeout>();
  const lookAgain = (file: string): void => {
    const told = stampOf(file);
    const compare = (): void => {
      timers.delete(file);
      const now = stampOf(file);
      if (now === undefined || now === told) return;
      watcher.emit('change', file);
      watcher.emit('all', 'change', file);
    };
    clearTimeout(timers.get(file));
    timers.set(file, setTimeout(compare, DEAF_FOR).unref());
  };
  watcher.on('change', lookAgain);
}

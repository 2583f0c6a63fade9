import { isWorker, warn } from '../../report/log.ts';
import { message, type Word, wordOf } from './messages.ts';

export function tellPrimary(word: Word): void {
  if (isWorker && process.connected) process.send?.(message(word));
}

export function onWord(word: Word, listener: () => void): void {
  if (isWorker) process.on('message', (received) => wordOf(received) === word && listener());
}

/** For a process that holds too much replaced code, which only a new one frees. */
export function askToBeRecycled(): void {
  if (isWorker) tellPrimary('recycle');
  else warn('Replaced releases stay in memory. Restart now and then, or run with --workers.');
}

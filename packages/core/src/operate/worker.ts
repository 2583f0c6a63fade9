import cluster from 'node:cluster';
import { message, type Word, wordOf } from './messages.ts';

/** Whether `esmx start --workers` made this process. Process managers make workers too. */
export const isWorker = cluster.isWorker && process.env.ESMX_WORKER === '1';

export function tellPrimary(word: Word): void {
  if (isWorker && process.connected) process.send?.(message(word));
}

export function onWord(word: Word, listener: () => void): void {
  if (isWorker) process.on('message', (received) => wordOf(received) === word && listener());
}

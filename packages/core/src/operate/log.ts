import { isWorker } from './worker.ts';

/** Workers write to one log, so each says who it is. */
const PREFIX = isWorker ? `[esmx ${process.pid}]` : '[esmx]';

export function log(text: string): void {
  console.log('%s %s', PREFIX, text);
}

export function warn(text: string): void {
  console.error('%s %s', PREFIX, text);
}

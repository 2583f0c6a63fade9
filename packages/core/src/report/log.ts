import cluster from 'node:cluster';
import { EsmxError } from '@esmx/import';

/** Whether `esmx start --workers` made this process. Process managers make workers too. */
export const isWorker = cluster.isWorker && process.env.ESMX_WORKER === '1';

/** Workers write to one log, so each says who it is. */
const PREFIX = isWorker ? `[esmx ${process.pid}]` : '[esmx]';

export function log(text: string): void {
  console.log('%s %s', PREFIX, text);
}

export function warn(text: string): void {
  console.error('%s %s', PREFIX, text);
}

export function logError(context: string, error: unknown): void {
  console.error('[esmx] %s', context, error instanceof EsmxError ? `\n${error.message}` : error);
}

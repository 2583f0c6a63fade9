import { isWorker } from '../report/log.ts';
import type { Invocation } from './command.ts';
import { wholeNumber } from './flags.ts';
import { exitAfter } from './lifetime.ts';

const HOUR = 60 * 60 * 1000;
const MOST_WORKERS = 256;

function milliseconds(variable: string): number | undefined {
  return wholeNumber(process.env[variable] || undefined, variable, [0, HOUR], 'start');
}

export async function start(invocation: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'production';
  const workers = wholeNumber(invocation.flags.workers, '--workers', [1, MOST_WORKERS], 'start');
  const delay = milliseconds('ESMX_DRAIN_DELAY') ?? 0;
  const patience = milliseconds('ESMX_DRAIN_TIMEOUT') ?? 10_000;
  if (workers === undefined || isWorker) {
    return (await import('./serve.ts')).serve(invocation, { delay, patience });
  }

  const { Primary } = await import('../serve/workers/primary.ts');
  const primary = new Primary(delay + patience);
  exitAfter(() => primary.stop());
  process.on('SIGHUP', () => primary.reload());
  if (await primary.start(workers)) return;
  // The worker has said why.
  await primary.stop();
  process.exit(1);
}

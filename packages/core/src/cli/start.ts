import cluster from 'node:cluster';
import { EsmxError } from '@esmx/import';
import { loadBuiltOptions } from '../project/load-options.ts';
import { checkedConfig } from '../project/option-rules.ts';
import { followsStore } from '../release/follow/candidate.ts';
import { Stores } from '../release/follow/stores.ts';
import { adoptConsole } from '../report/console.ts';
import { diagnose } from '../report/diagnostics.ts';
import { isWorker } from '../report/log.ts';
import { OpenServers } from '../serve/listen.ts';
import type { Invocation } from './command.ts';
import { wholeNumber, withStoreFlags } from './flags.ts';
import { surviveErrors } from './lifetime.ts';

const HOUR = 60 * 60 * 1000;
const MOST_WORKERS = 256;

function milliseconds(variable: string): number | undefined {
  return wholeNumber(process.env[variable] || undefined, variable, [0, HOUR], 'start');
}

/** A process manager's worker has a primary already, and a worker runs the same script again. */
function canSupervise(): boolean {
  return cluster.isPrimary && process.argv[1] !== undefined;
}

/** Runs the production server: in this process, or in workers that it supervises. */
export async function start({ root, flags }: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'production';
  if (!/^(json|text|)$/.test(process.env.ESMX_LOG ?? '')) {
    throw new EsmxError(diagnose.badUsage('ESMX_LOG is "json" or "text".', 'start'));
  }
  // Before the options load, which may print too.
  adoptConsole();
  const workers = wholeNumber(flags.workers, '--workers', [1, MOST_WORKERS], 'start');
  if (workers && flags['single-process']) {
    throw new EsmxError(diagnose.badUsage('--single-process has no --workers.', 'start'));
  }
  const delay = milliseconds('ESMX_DRAIN_DELAY') ?? 0;
  const patience = milliseconds('ESMX_DRAIN_TIMEOUT') ?? 10_000;
  const draining = { delay, patience };

  process.setSourceMapsEnabled(true);
  surviveErrors();
  // Until there is a site to reload, the signal would end the process.
  process.on('SIGHUP', () => {});
  const servers = new OpenServers();
  if (isWorker) return (await import('./serve.ts')).serveAsWorker(root, servers, draining);

  const options = withStoreFlags(await loadBuiltOptions(root), flags, 'start');
  const hub = checkedConfig(options);
  const stores = new Stores(hub, options.store);
  const isSupervised =
    canSupervise() && !flags['single-process'] && (workers || (await followsStore(hub, stores)));
  if (!isSupervised) return (await import('./serve.ts')).serveAlone(options, servers, draining);

  // A port that the options opened as they loaded is for the workers to open.
  await servers.drain(0);
  const { supervise } = await import('./supervise.ts');
  await supervise({ hub, options, stores, workers: workers ?? 1, patience: delay + patience });
}

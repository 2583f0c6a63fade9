import { setTimeout as sleep } from 'node:timers/promises';
import { Esmx } from '../esmx.ts';
import { COMMAND } from '../module/command.ts';
import { loadBuiltOptions } from '../project/load-options.ts';
import type { EsmxOptions } from '../project/options.ts';
import { warn } from '../report/log.ts';
import { Health } from '../serve/health.ts';
import { OpenServers } from '../serve/listen.ts';
import { onWord } from '../serve/workers/worker.ts';
import { currentSite, SourceSlot } from '../site/source.ts';
import type { Invocation } from './command.ts';
import { withStoreFlags } from './flags.ts';
import { exitAfter, surviveErrors } from './lifetime.ts';
import { runServer } from './run-server.ts';

/** In milliseconds. */
export interface Draining {
  /** How long to go on serving after being told to stop, while balancers take note. */
  delay: number;
  /** How long open requests then get. */
  patience: number;
}

interface Hub {
  esmx: Esmx;
  options: EsmxOptions;
  sites: SourceSlot;
  health: Health;
}

/** How long a recycled worker's idle connections get to bring one last request. */
const LINGER = 2000;

/** Runs the production server in this process, be it the only one or a worker. */
export async function serve({ root, flags }: Invocation, draining: Draining): Promise<void> {
  process.setSourceMapsEnabled(true);
  // Before any module's code runs, as one that is loaded on trial may fail in a timer.
  surviveErrors();
  const opening = open(root, flags);
  // A refusal is in the log already, and nobody else is waiting to hear of it.
  const reload = (): unknown => opening.then(({ sites }) => sites.source.reload()).catch(() => {});
  process.on('SIGHUP', reload);
  onWord('reload', reload);

  const hub = await opening;
  stopWhenTold(hub, draining);
  await runServer(hub.esmx, hub.options);
}

async function open(root: string, flags: Invocation['flags']): Promise<Hub> {
  const options = withStoreFlags(await loadBuiltOptions(root), flags, 'start');
  const [sites, health] = [new SourceSlot(), new Health(options.statusEndpoint)];
  const esmx = new Esmx(options, { sites, health });
  await esmx.init(COMMAND.start);
  // A hub that cannot load fails here, and not on its first visitor.
  const site = currentSite(sites.source);
  if (site.hasEntry) await site.loadEntry();
  return { esmx, options, sites, health };
}

function stopWhenTold({ esmx, health }: Hub, { delay, patience }: Draining): void {
  const servers = new OpenServers();
  let reason: 'stopped' | 'replaced' = 'stopped';
  const stop = exitAfter(async () => {
    // A recycled worker has a successor on the same port, so the hub as a whole stays ready.
    if (reason === 'replaced') await servers.handOver(LINGER);
    else {
      health.drain();
      servers.stopKeepingAlive();
      await sleep(delay);
    }
    const finished = await servers.drain(patience);
    if (!finished) warn(`Requests still open after ${patience} ms were cut off.`);
    await esmx.destroy();
    return finished ? 0 : 1;
  });
  onWord('stop', stop);
  onWord('retire', () => {
    reason = 'replaced';
    stop();
  });
}

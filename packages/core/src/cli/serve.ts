import { setTimeout as sleep } from 'node:timers/promises';
import { COMMAND } from '../command.ts';
import { loadBuiltOptions } from '../config/load-options.ts';
import { optionsFileOf } from '../config/module-config.ts';
import { runHook } from '../diagnostics.ts';
import { Esmx } from '../esmx.ts';
import { listen, OpenServers } from '../http/listen.ts';
import { warn } from '../operate/log.ts';
import { onWord } from '../operate/worker.ts';
import { currentSite, stateOf } from '../state.ts';
import type { Invocation } from './command.ts';
import { withStoreFlags } from './flags.ts';
import { exitAfter, surviveErrors } from './lifetime.ts';

/** In milliseconds. */
export interface Draining {
  /** How long to go on serving after being told to stop, while balancers take note. */
  delay: number;
  /** How long open requests then get. */
  patience: number;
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
  const reload = (): unknown =>
    opening.then((esmx) => stateOf(esmx).sites?.reload?.()).catch(() => {});
  process.on('SIGHUP', reload);
  onWord('reload', reload);

  const esmx = await opening;
  stopWhenTold(esmx, draining);
  const { options } = stateOf(esmx);
  if (options.server) await runHook(optionsFileOf(root), 'server', () => options.server?.(esmx));
  else await listen(esmx.handler);
}

async function open(root: string, flags: Invocation['flags']): Promise<Esmx> {
  const esmx = new Esmx(withStoreFlags(await loadBuiltOptions(root), flags, 'start'));
  await esmx.init(COMMAND.start);
  // A hub that cannot load fails here, and not on its first visitor.
  const site = currentSite(esmx);
  if (site.hasEntry) await site.loadEntry();
  return esmx;
}

function stopWhenTold(esmx: Esmx, { delay, patience }: Draining): void {
  const servers = new OpenServers();
  let isReplaced = false;
  const stop = exitAfter(async () => {
    // A recycled worker has a successor on the same port, so the hub as a whole stays ready.
    if (isReplaced) await servers.handOver(LINGER);
    else {
      stateOf(esmx).isDraining = true;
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
    isReplaced = true;
    stop();
  });
}

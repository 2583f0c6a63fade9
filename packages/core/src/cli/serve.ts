import { setTimeout as sleep } from 'node:timers/promises';
import { Esmx, type Wiring } from '../esmx.ts';
import { COMMAND } from '../module/command.ts';
import { loadBuiltOptions } from '../project/load-options.ts';
import type { EsmxOptions } from '../project/options.ts';
import { warn } from '../report/log.ts';
import { Health } from '../serve/health.ts';
import type { OpenServers } from '../serve/listen.ts';
import { HeldSite } from '../site/held-site.ts';
import { currentSite, SourceSlot } from '../site/source.ts';
import { exitAfter } from './lifetime.ts';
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
  health: Health;
  servers: OpenServers;
}

/** How long a recycled worker's idle connections get to bring one last request. */
const LINGER = 2000;

/** Runs the production server as the only process. */
export async function serveAlone(
  options: EsmxOptions,
  servers: OpenServers,
  draining: Draining,
): Promise<void> {
  const hub = await open(options, servers, { hasBuiltOptions: true });
  exitAfter(() => drain(hub, draining, false));
  await runServer(hub.esmx, options);
}

/** Runs it as one of the processes of `supervise`. */
export async function serveAsWorker(
  root: string,
  servers: OpenServers,
  draining: Draining,
): Promise<void> {
  const worker = new (await import('../serve/workers/worker.ts')).Supervised();
  const options = await loadBuiltOptions(root);
  const source = () => worker.join(new HeldSite(options.trial?.timeout));
  const hub = await open(options, servers, { source });
  let isReplaced = false;
  const stop = exitAfter(() => {
    worker.leave();
    return drain(hub, draining, isReplaced);
  });
  worker.onStop = (hasSuccessor) => {
    isReplaced = hasSuccessor;
    stop();
  };
  const listening = servers.next();
  const running = runServer(hub.esmx, options);
  // The user's `server` may never return, or may only take over one that listens already.
  await Promise.race([
    listening,
    running.then(() => (servers.isListening ? undefined : listening)),
  ]);
  worker.ready();
  await running;
}

async function open(options: EsmxOptions, servers: OpenServers, wiring: Wiring): Promise<Hub> {
  const [sites, health] = [new SourceSlot(), new Health(options.statusEndpoint)];
  const esmx = new Esmx(options, { ...wiring, sites, health });
  const opening = esmx.init(COMMAND.start);
  // A refusal is in the log already, and nobody else is waiting to hear of it.
  process.on('SIGHUP', () => opening.then(() => esmx.reload()).catch(() => {}));
  await opening;
  // A hub that cannot load fails here, and not on its first visitor.
  const site = currentSite(sites.source);
  if (site.hasEntry) await site.loadEntry();
  servers.keepAliveFor(options.keepAliveTimeout);
  return { esmx, health, servers };
}

/** Gives the exit code. */
async function drain(
  { esmx, health, servers }: Hub,
  { delay, patience }: Draining,
  isReplaced: boolean,
): Promise<number> {
  // A recycled worker has a successor on the same port, so the hub as a whole stays ready.
  if (isReplaced) await servers.handOver(LINGER);
  else {
    health.drain();
    servers.stopKeepingAlive();
    await sleep(delay);
  }
  const finished = await servers.drain(patience);
  if (!finished) warn(`Requests still open after ${patience} ms were cut off.`);
  await esmx.destroy();
  return finished ? 0 : 1;
}

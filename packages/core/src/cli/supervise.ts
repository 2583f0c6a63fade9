import cluster from 'node:cluster';
import { isOwnMessage } from '../child/line.ts';
import type { ModuleConfig } from '../module/module-config.ts';
import type { EsmxOptions } from '../project/options.ts';
import { Follower } from '../release/follow/follower.ts';
import type { Stores } from '../release/follow/stores.ts';
import { Trials } from '../release/follow/trial.ts';
import { Primary } from '../serve/workers/primary.ts';
import { exitAfter } from './lifetime.ts';

export interface Supervision {
  hub: ModuleConfig;
  options: EsmxOptions;
  stores: Stores;
  workers: number;
  /** How many milliseconds a worker may need to stop. */
  patience: number;
}

/** What is meant for the server, from a process manager or a shell, still reaches it. */
function relay(): void {
  const workers = () => Object.values(cluster.workers ?? {});
  process.on('SIGUSR2', () => {
    for (const worker of workers()) worker?.process.kill('SIGUSR2');
  });
  if (!process.send) return;
  cluster.on('message', (_, message) => {
    if (!isOwnMessage(message) && process.connected) process.send?.(message);
  });
  process.on('message', (message) => {
    for (const worker of workers()) worker?.send(message as object, () => {});
  });
}

/** Makes this process the one that follows the stores and holds the ports, for workers that serve. */
export async function supervise({
  hub,
  options,
  stores,
  workers,
  patience,
}: Supervision): Promise<void> {
  const primary = new Primary(workers, patience);
  const { agreement } = primary;
  const trials = new Trials({ root: hub.root }, options.trial);
  const starting = Follower.start(
    { hub, stores, trials, holder: agreement, stages: agreement },
    { standing: (standing) => agreement.stand(standing) },
  );
  let follower: Follower | undefined;
  const stop = exitAfter(() => {
    (follower ?? trials).close();
    return primary.stop();
  });
  process.on('SIGHUP', () => starting.then((started) => started.reload()).catch(() => {}));
  follower = await starting;

  cluster.setupPrimary({ stdio: [0, 1, 2, 'ipc', 'pipe'] });
  relay();
  // A worker has said why.
  if (!(await primary.start(follower))) stop(1);
}

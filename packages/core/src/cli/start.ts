import { EsmxError } from '@esmx/import';
import { COMMAND } from '../command.ts';
import { loadBuiltOptions } from '../config/load-options.ts';
import { optionsFileOf } from '../config/module-config.ts';
import { diagnose, runHook } from '../diagnostics.ts';
import { Esmx } from '../esmx.ts';
import { listen, OpenServers } from '../http/listen.ts';
import { currentSite } from '../state.ts';
import type { Invocation } from './command.ts';
import { exitAfter, surviveErrors } from './lifetime.ts';

function drainTimeout(): number {
  const value = process.env.ESMX_DRAIN_TIMEOUT || '10000';
  if (/^\d+$/.test(value)) return Number(value);
  const problem = `ESMX_DRAIN_TIMEOUT is "${value}", which is not a number of milliseconds.`;
  throw new EsmxError(diagnose.badUsage(problem, 'start'));
}

export async function start({ root }: Invocation): Promise<void> {
  process.env.NODE_ENV ??= 'production';
  process.setSourceMapsEnabled(true);
  const patience = drainTimeout();
  const options = await loadBuiltOptions(root);
  const esmx = new Esmx(options);
  await esmx.init(COMMAND.start);
  // A hub that cannot load fails here, and not on its first visitor.
  const site = currentSite(esmx);
  if (site.hasEntry) await site.loadEntry();

  const servers = new OpenServers();
  surviveErrors();
  exitAfter(async () => {
    const finished = await servers.drain(patience);
    if (!finished) console.error(`[esmx] Requests still open after ${patience} ms were cut off.`);
    await esmx.destroy();
    return finished ? 0 : 1;
  });
  if (options.server) await runHook(optionsFileOf(root), 'server', () => options.server?.(esmx));
  else await listen(esmx.handler);
}

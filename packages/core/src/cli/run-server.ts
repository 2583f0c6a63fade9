import type { Server } from 'node:http';
import type { Esmx } from '../esmx.ts';
import { optionsFileOf } from '../module/module-config.ts';
import type { EsmxOptions } from '../project/options.ts';
import { runHook } from '../report/diagnostics.ts';
import { explainListenError, listen } from '../serve/listen.ts';

/** Starts the module's own server, or else the default one, which it returns. */
export async function runServer(
  esmx: Esmx,
  options: EsmxOptions,
  host?: string,
): Promise<Server | undefined> {
  if (!options.server) return listen(esmx.handler, host);
  await runHook(optionsFileOf(esmx.root), 'server', async () => {
    try {
      await options.server?.(esmx);
    } catch (error) {
      throw explainListenError(error);
    }
  });
  return undefined;
}

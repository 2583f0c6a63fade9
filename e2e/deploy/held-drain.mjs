// Preloaded into a server, whose drain delay then lasts until the test has made the file DRAINED.
import { existsSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import timers from 'node:timers/promises';

const { DRAINED, ESMX_DRAIN_DELAY } = process.env;
const sleep = timers.setTimeout;
timers.setTimeout = async (time, ...rest) => {
  while (time === Number(ESMX_DRAIN_DELAY) && !existsSync(DRAINED)) await sleep(20);
  return sleep(time, ...rest);
};
syncBuiltinESMExports();

import { expect } from '@playwright/test';
import { ACTS, runChaos } from './chaos/chaos.ts';
import { test } from './site.ts';

const seed = Number(process.env.ESMX_CHAOS_SEED ?? 7);
/** Each of these costs a worker's six seconds several times, so they are left to the benchmark. */
const SLOW = ['spins on one page', 'hangs in every page'];

test(`two hubs behind nginx come through chaos, seed ${seed}`, async ({ site }) => {
  const acts = ['good', ...ACTS.filter((act) => !SLOW.includes(act))];
  const report = await runChaos(site, { seed, acts, stuck: 1, poll: 200, pause: 50 });
  const { wronged, mixed, ends, lastGood, codes, logs } = report;
  expect({ wronged, mixed, ends, codes }, logs).toEqual({
    wronged: [],
    mixed: [],
    ends: [[lastGood], [lastGood]],
    codes: [0, 0],
  });
  expect(report.pages).toBeGreaterThan(10 * report.inLostWorkers);
  for (const sign of [
    'TRIAL_FAILED',
    'SET_ASIDE',
    'STORE_UNREACHABLE',
    'stopped answering',
    'SIGKILL',
    'SIGABRT',
  ]) {
    expect(logs).toContain(sign);
  }
});

// Two hubs behind nginx, through the releases and lost workers that docs/deploying.md describes.
import assert from 'node:assert';
import { budgetedCount } from '../lib/interleave.mjs';
import { importFromTests, within } from '../lib/support.mjs';

const { ACTS, runChaos } = await importFromTests('deploy/chaos/chaos.ts');
const { SmallSite } = await importFromTests('deploy/site.ts');

const POLL = 2000;
const SEED = Number(process.env.ESMX_CHAOS_SEED ?? 1);

export default () =>
  within(SmallSite.make(), async function* (site) {
    // Each round has every kind of bad release once, among good ones.
    const rounds = Number(process.env.ESMX_CHAOS_ROUNDS ?? budgetedCount(1));
    const round = [...ACTS, ...Array(7).fill('good')];
    const acts = Array(rounds).fill(round).flat();
    const report = await runChaos(site, { seed: SEED, acts, stuck: rounds, poll: POLL, pause: 10 });
    const { requests, inLostWorkers, wronged, pages, mixed, ends, lastGood, times } = report;
    assert.deepEqual(
      ends,
      [[lastGood], [lastGood]],
      'The hubs did not end on the last good releases.',
    );
    assert(
      times.live.length > 0 && times.replaced.length > 0,
      'Nothing was timed. Run more rounds.',
    );
    const others = requests - inLostWorkers;
    const row = (work, unit, ours, beside, other, bound) => ({
      work,
      unit,
      ours: [ours],
      beside,
      other: [other],
      ...bound,
    });

    const chaos = `${acts.length} releases, ${report.lostWorkers} lost workers`;
    yield row(
      `Answered, over ${chaos}`,
      'requests',
      others - wronged.length,
      'all outside a lost worker',
      others,
      { min: 1 },
    );
    yield row('Lost inside a killed or stuck worker', 'requests', inLostWorkers, 'all', requests);
    yield row('Of one composition', 'pages', pages - mixed.length, 'all', pages, { min: 1 });
    yield row(
      `A good release live on both hubs, the slowest of ${times.live.length}`,
      'ms',
      Math.max(...times.live),
      'the poll and 2 s',
      POLL + 2000,
      { max: 1 },
    );
    yield row(
      `A stuck worker replaced, the slowest of ${times.replaced.length}`,
      'ms',
      Math.max(...times.replaced),
      '10 s',
      10_000,
      { max: 1 },
    );
  });

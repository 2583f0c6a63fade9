// The example's builds, with every default on. The remote that changes is the React one.
import assert from 'node:assert';
import { makeCold } from '../lib/cold.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { compare, interleave, pick } from '../lib/interleave.mjs';
import { milliseconds, textOf } from '../lib/measure.mjs';
import { copyExample, within } from '../lib/support.mjs';

const WORK = {
  dev: 'The example, from a cold esmx dev to a page',
  cold: 'The example, built cold',
  same: 'The example, built with nothing changed',
  changed: 'The example, built with one remote changed',
};

/** `same` and `changed` need a project that is built. */
function steps(project) {
  const build = (expected) =>
    milliseconds(async () =>
      assert.equal((await project.build('ssr-hub')).split(' built in ').length - 1, expected),
    );
  return {
    async dev() {
      makeCold(project);
      let server;
      const time = await milliseconds(async () => {
        server = await project.serve('ssr-hub', ['dev']);
        assert.match(await textOf(`${server.url}/vue`), /Plant catalogue/);
      });
      await server.stop();
      return time;
    },
    cold() {
      makeCold(project);
      return build(9);
    },
    same: () => build(0),
    changed() {
      project.edit('ssr-react/src/OrdersLayout.tsx', 'Your orders', 'Your orders!');
      return build(1);
    },
  };
}

export default () =>
  within(copyExample(), async function* (project) {
    const { dev, cold, same, changed } = steps(project);
    const builds = async () => ({
      cold: await cold(),
      same: await same(),
      changed: await changed(),
    });
    yield* await interleave({ dev, builds }, 70, (samples) => {
      const times = (step) => pick(samples, step).builds;
      const row = { unit: 'ms', beside: 'its cold build', other: times('cold') };
      return [
        { ...row, work: WORK.same, ours: times('same'), max: 0.1 },
        { ...row, work: WORK.changed, ours: times('changed'), max: 0.35 },
        { ...row, work: WORK.dev, ours: samples.dev, max: 1 },
      ];
    });
  });

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => copyExample({ repo }),
    async function* (projects) {
      const { ours, other } = await eachSide(projects, steps);
      for (const [step, work] of Object.entries(WORK)) {
        const seconds = ['dev', 'cold'].includes(step) ? 60 : 20;
        yield compare({ ours: ours[step], other: other[step] }, seconds, {
          work,
          unit: 'ms',
          max: 1.15,
        });
      }
    },
  );

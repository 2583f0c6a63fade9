import assert from 'node:assert';
import { makeCold } from '../lib/cold.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { inTurn, milliseconds, textOf } from '../lib/measure.mjs';
import { copyExample, within } from '../lib/support.mjs';

const WORK = {
  dev: 'The example, from a cold esmx dev to a page',
  cold: 'The example, built cold',
  same: 'The example, built with nothing changed',
  changed: 'The example, built with one remote changed',
};

/** To be taken in this order, as each leaves the project ready for the next. */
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
    const { cold, same, changed, dev } = await inTurn(3, steps(project));
    const row = { unit: 'ms', beside: 'its cold build', other: cold };
    yield { ...row, work: WORK.same, ours: same, max: 0.1 };
    yield { ...row, work: WORK.changed, ours: changed, max: 0.35 };
    yield { ...row, work: WORK.dev, ours: dev, max: 1 };
  });

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => copyExample({ repo }),
    async function* (projects) {
      const { ours, other } = await eachSide(projects, steps);
      for (const [step, work] of Object.entries(WORK)) {
        const times = await inTurn(3, { ours: ours[step], other: other[step] });
        yield { work, unit: 'ms', ...times, max: 1.15 };
      }
    },
  );

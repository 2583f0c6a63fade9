import assert from 'node:assert';
import { makeCold } from '../lib/cold.mjs';
import { inTurn, milliseconds, textOf } from '../lib/measure.mjs';
import { copyExample, within } from '../lib/support.mjs';

export default () =>
  within(copyExample(), async function* (project) {
    const build = (expected) =>
      milliseconds(async () =>
        assert.equal((await project.build('ssr-hub')).split(' built in ').length - 1, expected),
      );
    const { cold, same, changed, dev } = await inTurn(3, {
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
    });
    const row = { unit: 'ms', beside: 'its cold build', other: cold };
    yield { ...row, work: 'The example, built with nothing changed', ours: same, max: 0.1 };
    yield { ...row, work: 'The example, built with one remote changed', ours: changed, max: 0.35 };
    yield { ...row, work: 'The example, from a cold esmx dev to a page', ours: dev, max: 1 };
  });

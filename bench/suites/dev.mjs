// Save to paint is timed in the app of the first view, beside the same components under Rspack's own
// dev server. Memory is the example's resident size, with a server render after each save.
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { budgetedCount, compare } from '../lib/interleave.mjs';
import { inTurn, textOf, until } from '../lib/measure.mjs';
import { residentMemory } from '../lib/processes.mjs';
import { saveToPaint } from '../lib/save-to-paint.mjs';
import { copyExample, launch, Project, startServer, within } from '../lib/support.mjs';
import { threeWays } from '../lib/three-ways.mjs';

const SAVE = { work: 'Save to paint in a remote', unit: 'ms' };

async function* hotUpdates(project, plain) {
  const browser = await launch();
  const contenders = {
    ours: await saveToPaint(browser, project, await project.serve('hub', ['dev'])),
    other: await saveToPaint(browser, plain, await startServer(['plain-dev.mjs'], plain.root)),
  };
  await inTurn(2, contenders);
  yield compare(contenders, 20, { ...SAVE, beside: 'a plain Rspack app', max: 1.5 });
}

async function* saves(project) {
  const server = await project.serve('ssr-hub', ['dev']);
  const file = 'ssr-react/src/OrdersLayout.tsx';
  const source = project.read(file);
  let count = 0;
  const memoryAfter = async (total) => {
    await textOf(`${server.url}/react`);
    while (count < total) {
      const text = `Your orders ${++count}!`;
      project.write({ [file]: source.replaceAll('Your orders', text) });
      await until(async () => (await textOf(`${server.url}/react`)).includes(text), 20);
    }
    return [await residentMemory(server.child.pid)];
  };
  const total = 10 + budgetedCount(190);
  const [other, ours] = [await memoryAfter(10), await memoryAfter(total)];
  yield {
    work: `Dev memory after ${total} saves`,
    unit: 'MB',
    ours,
    beside: 'ours after 10',
    other,
    max: 2,
  };
}

export default async function* () {
  yield* within(new Project(threeWays(false)), (project) =>
    within(new Project(threeWays(false)), (plain) => hotUpdates(project, plain)),
  );
  yield* within(copyExample(), saves);
}

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => new Project(threeWays(false), 'bench-', repo),
    async function* (projects) {
      const browser = await launch();
      const servers = await eachSide(projects, (project) => project.serve('hub', ['dev']));
      const both = await eachSide(projects, (project, side) =>
        saveToPaint(browser, project, servers[side]),
      );
      await inTurn(2, both);
      yield compare(both, 20, { ...SAVE, max: 1.15 });
      const memory = await eachSide(servers, async ({ child }) => [
        await residentMemory(child.pid),
      ]);
      yield { work: 'Dev memory after those saves', unit: 'MB', ...memory };
    },
  );

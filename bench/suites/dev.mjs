import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { inTurn, residentMemory, textOf, until } from '../lib/measure.mjs';
import { saveToPaint } from '../lib/save-to-paint.mjs';
import { copyExample, launch, Project, startServer, within } from '../lib/support.mjs';
import { threeWays } from '../lib/three-ways.mjs';

async function* hotUpdates(project) {
  const [browser, plain] = [await launch(), new Project(threeWays(false))];
  const peer = await startServer(['plain-dev.mjs'], plain.root);
  try {
    const contenders = {
      ours: await saveToPaint(browser, project, await project.serve('hub', ['dev'])),
      other: await saveToPaint(browser, plain, peer),
    };
    await inTurn(2, contenders);
    const times = await inTurn(9, contenders);
    yield {
      work: 'Save to paint in a remote',
      unit: 'ms',
      ...times,
      beside: 'a plain Rspack app',
      max: 1.5,
    };
  } finally {
    await Promise.all([browser.close(), peer.stop(), plain.remove()]);
  }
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
  const [other, ours] = [await memoryAfter(10), await memoryAfter(200)];
  yield {
    work: 'Dev memory after 200 saves',
    unit: 'MB',
    ours,
    beside: 'ours after 10',
    other,
    max: 2,
  };
}

export default async function* () {
  yield* within(new Project(threeWays(false)), hotUpdates);
  yield* within(copyExample(), saves);
}

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => new Project(threeWays(false), 'bench-', repo),
    async function* (projects) {
      const browser = await launch();
      try {
        const servers = await eachSide(projects, (project) => project.serve('hub', ['dev']));
        const both = await eachSide(projects, (project, side) =>
          saveToPaint(browser, project, servers[side]),
        );
        await inTurn(2, both);
        yield {
          work: 'Save to paint in a remote',
          unit: 'ms',
          ...(await inTurn(9, both)),
          max: 1.15,
        };
        const memory = await eachSide(servers, async ({ child }) => [
          await residentMemory(child.pid),
        ]);
        yield { work: 'Dev memory after those saves', unit: 'MB', ...memory };
      } finally {
        await browser.close();
      }
    },
  );

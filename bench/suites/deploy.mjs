// Publishes the example's React remote to a hub with one worker. Memory is the process tree's resident size.
import assert from 'node:assert';
import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { budgetedCount } from '../lib/interleave.mjs';
import { inTurn, milliseconds, textOf, until } from '../lib/measure.mjs';
import { residentMemory } from '../lib/processes.mjs';
import { copyExample, within } from '../lib/support.mjs';

const POLL = 2000;
const SERVER = 'ssr-react/dist/server';

/** Gives a function that publishes the next edition of a remote, made by editing its build. */
function editions(project) {
  const manifest = JSON.parse(project.read(`${SERVER}/manifest.json`));
  const [file] = manifest.chunks.routes.js;
  const code = project.read(`${SERVER}/${file}`);
  let count = 0;
  return async () => {
    const text = `Your orders ${++count}!`;
    const edited = code.replaceAll('Your orders', text);
    const integrity = `sha256-${createHash('sha256').update(edited).digest('base64')}`;
    Object.assign(manifest.files[file], { size: Buffer.byteLength(edited), integrity });
    project.write({
      [`${SERVER}/${file}`]: edited,
      [`${SERVER}/manifest.json`]: { ...manifest, hash: `edition${count}` },
    });
    const { code: status, output } = await project.run('ssr-react', ['publish', '../store']);
    assert.equal(status, 0, output);
    return text;
  };
}

export default () =>
  within(copyExample(), async function* (project) {
    await project.build('ssr-hub');
    const publish = editions(project);
    // The providers that the remote links must be in the store before it.
    for (const name of ['ssr-npm-base', 'ssr-npm-lodash', 'ssr-npm-react']) {
      assert.equal((await project.run(name, ['publish', '../store'])).code, 0);
    }
    await publish();
    const start = (...flags) =>
      project.serve('ssr-hub', ['start', '--store', '../store', '--workers', '1', ...flags]);
    const deploy = async ({ url }) => {
      const text = await publish();
      return milliseconds(() =>
        until(async () => (await textOf(`${url}/react`)).includes(text), 20),
      );
    };

    let hub = await start();
    const { times } = await inTurn(6, { times: () => deploy(hub) });
    await hub.stop();
    const ours = [Math.max(...times)];
    yield {
      work: 'Publish to live, the slowest of 6',
      unit: 'ms',
      ours,
      beside: 'the poll and 2 s',
      other: [POLL + 2000],
      max: 1,
    };

    hub = await start('--poll', '50');
    const memoryAfter = async (count) => {
      for (let n = 0; n < count; n++) await deploy(hub);
      // By then the worker that holds replaced code has been recycled.
      await sleep(16_000);
      return [await residentMemory(hub.child.pid)];
    };
    const more = budgetedCount(90);
    const [early, late] = [await memoryAfter(10), await memoryAfter(more)];
    yield {
      work: `Memory after ${10 + more} deploys`,
      unit: 'MB',
      ours: late,
      beside: 'ours after 10',
      other: early,
      max: 1.5,
    };
  });

// The heap is read after a collection, and no URL comes twice.
import assert from 'node:assert';
import { once } from 'node:events';
import http from 'node:http';
import { budgetedCount } from '../lib/interleave.mjs';
import { listSite } from '../lib/list-site.mjs';
import { until } from '../lib/measure.mjs';
import { Project, within } from '../lib/support.mjs';

const PROBE =
  "process.on('SIGUSR2', () => { gc(); gc(); console.log('heap', process.memoryUsage().heapUsed); });";

export default () =>
  within(new Project({ ...listSite('react'), 'probe.cjs': PROBE }), async function* (project) {
    await project.build('hub');
    const server = await project.serve('hub', ['start'], {
      NODE_OPTIONS: '--expose-gc --require ../probe.cjs',
    });
    const agent = new http.Agent({ keepAlive: true });
    let sent = 0;
    const heapAfter = async (total) => {
      const visitor = async () => {
        while (sent < total) {
          // No URL comes twice, so a cache without a bound would show.
          const [response] = await once(
            http.get(`${server.url}/section${sent % 10}/${sent++}`, { agent }),
            'response',
          );
          assert.equal(response.statusCode, 200);
          await once(response.resume(), 'end');
        }
      };
      await Promise.all(Array.from({ length: 16 }, visitor));
      server.output = '';
      server.child.kill('SIGUSR2');
      await until(() => /heap \d+\n/.test(server.output));
      return [Number(/heap (\d+)/.exec(server.output)[1]) / 2 ** 20];
    };
    const [early, late] = [budgetedCount(20_000), budgetedCount(200_000)];
    const [other, ours] = [await heapAfter(early), await heapAfter(late)];
    agent.destroy();
    yield {
      work: `Heap after ${late.toLocaleString('en')} requests`,
      unit: 'MB',
      ours,
      beside: `ours after ${early.toLocaleString('en')}`,
      other,
      max: 1.1,
    };
  });

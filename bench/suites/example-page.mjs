import assert from 'node:assert';
import { textOf, throughput } from '../lib/measure.mjs';
import { copyExample, startServer, within } from '../lib/support.mjs';

// Navigates once, and hands back a function that only renders the page's React and Vue trees.
const BARE_ENTRY = `
import { getAppView } from '@esmx/router';
import { AsyncResource } from 'node:async_hooks';
export const prepare = (rc) => runWithState(async () => {
  const router = new Router({ routes });
  await router.replace('/vue');
  const inner = (view) => view.state.slots.find((slot) => slot.app).app;
  const shell = inner(getAppView(router));
  const render = (view) => view.app(router, view).renderToString();
  rc.params.render = AsyncResource.bind(async () => [await render(shell), await render(inner(shell))]);
});`;

const BARE_SERVER = `
import assert from 'node:assert';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Esmx } from '@esmx/core';
const esmx = new Esmx((await import('./dist/node/entry.mjs')).default);
await esmx.init('start');
const { render } = (await esmx.render({ entryName: 'prepare' })).params;
const [page, [shell, catalogue]] = [readFileSync('answer', 'utf8'), await render()];
assert(shell.includes('<nav') && catalogue.includes('Fern'));
const rest = page.slice(shell.length + catalogue.length);
createServer(async (req, res) => res.end((await render()).join('') + rest)).listen(process.env.PORT, '127.0.0.1');`;

export default () =>
  within(copyExample(), async function* (project) {
    const row = { unit: 'requests/s', beside: 'its two renders' };
    await project.build('ssr-hub');
    const shipped = await project.serve('ssr-hub');
    const plants = await textOf(`${shipped.url}/api/plants`);
    const { withCall } = await throughput({ withCall: `${shipped.url}/vue` });
    await shipped.stop();

    // The bare side has its data at hand, so ours gets it so too.
    project.edit('ssr-vue3/src/routes.ts', "load('/plants', route, signal)", plants);
    project.write({
      'ssr-hub/src/entry.server.ts': project.read('ssr-hub/src/entry.server.ts') + BARE_ENTRY,
      'ssr-hub/bare.mjs': BARE_SERVER,
    });
    await project.build('ssr-hub');
    const server = await project.serve('ssr-hub');
    const answer = await textOf(`${server.url}/vue`);
    assert.match(answer, /<nav[\s\S]*Fern/);
    project.write({ 'ssr-hub/answer': answer });
    const bare = await startServer(['bare.mjs'], project.path('ssr-hub'));
    assert.equal((await textOf(bare.url)).length, answer.length);
    const rates = await throughput({ ours: `${server.url}/vue`, other: bare.url });
    await bare.stop();
    yield { ...row, work: "The example's /vue, data at hand", ...rates, min: 0.6 };
    yield {
      ...row,
      work: 'The same, calling its own API over HTTP',
      ours: withCall,
      other: rates.other,
    };
  });

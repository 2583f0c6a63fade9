// The example's /vue. The other side navigates once and then only renders the React and the Vue
// tree, whose components still use our hooks, so it is no bare render.
import assert from 'node:assert';
import { compareRates, loader } from '../lib/load.mjs';
import { textOf } from '../lib/measure.mjs';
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
  // Gives the views their quick links, as ours have.
  await router.renderToString();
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
    await project.build('ssr-hub');
    const shipped = await project.serve('ssr-hub');
    const plants = await textOf(`${shipped.url}/api/plants`);
    // Its page loads its code now, before the build below replaces that.
    assert.match(await textOf(`${shipped.url}/vue`), /<nav[\s\S]*Fern/);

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
    const other = await loader(bare, '/');
    for (const [ours, work, min] of [
      [server, "The example's /vue, data at hand", 0.6],
      [shipped, 'The same, calling its own API over HTTP'],
    ]) {
      const loaders = { ours: await loader(ours, '/vue'), other };
      yield compareRates(loaders, 10, { work, beside: 'its two renders', min });
    }
  });

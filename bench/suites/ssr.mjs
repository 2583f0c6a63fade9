import assert from 'node:assert';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { listSite } from '../lib/list-site.mjs';
import { inTurn, milliseconds, textOf, throughput } from '../lib/measure.mjs';
import { Project, peers, startServer, within } from '../lib/support.mjs';

const BARE = fileURLToPath(new URL('../lib/bare-server.mjs', import.meta.url));
const unit = 'requests/s';

/** Starts a server with no Esmx that must answer `url` with the same bytes as ours. */
async function twin(project, ours, path, render, env = {}) {
  const answer = await textOf(ours.url + path);
  project.write({ answer });
  const server = await startServer([BARE, project.path('answer'), ...render], project.root, {
    ...env,
    PAGE: path,
  });
  assert.equal(await textOf(server.url + path), answer);
  return server;
}

async function* pages(project, framework) {
  await project.build('hub');
  const { chunks } = JSON.parse(project.read('hub/dist/server/manifest.json'));
  const module = project.path('hub/dist/server', chunks.render.js[0]);
  for (const count of [10, 1000, 10_000]) {
    const [env, path] = [
      { ROUTES: String(count), NODE_ENV: 'production' },
      `/section${count - 1}/7`,
    ];
    const work = `${framework === 'vue' ? 'Vue 3' : 'React'} page, ${count.toLocaleString('en')} routes`;
    const server = await project.serve('hub', ['start'], env);
    assert.match(await textOf(server.url + path), /Product 19/);
    const bare = await twin(project, server, path, [module, 'bare'], env);
    const { ours, other } = await throughput({ ours: server.url + path, other: bare.url + path });
    await Promise.all([server.stop(), bare.stop()]);
    yield { work, unit, ours, other, beside: 'bare render', min: 0.6 };
    if (framework !== 'vue') continue;

    // Too slow for wrk's patience at this many routes, so it is asked one request at a time.
    const peer = await startServer(
      [BARE, project.path('answer'), module, 'vueRouter'],
      project.root,
      { ...env, PAGE: path },
    );
    assert.equal(await textOf(peer.url + path), project.read('answer'));
    const oneByOne = async () => 1000 / (await milliseconds(() => textOf(peer.url + path)));
    const rates = await (count > 10
      ? inTurn(3, { other: oneByOne })
      : throughput({ other: peer.url + path }));
    await peer.stop();
    yield { work, unit, ours, other: rates.other, beside: 'vue-router', min: 1 };
  }
  if (framework === 'vue') return;

  const path = `/hub/assets/${readdirSync(project.path('hub/dist/client/assets'))[0]}`;
  const server = await project.serve('hub');
  const bare = await twin(project, server, path, []);
  const rates = await throughput({ ours: server.url + path, other: bare.url + path });
  await bare.stop();
  yield { work: '32 KB hashed asset', unit, ...rates, beside: 'a buffer', min: 0.8 };
}

export default async function* () {
  for (const framework of ['react', 'vue']) {
    const project = new Project({ ...listSite(framework), ...peers('vue-router') });
    yield* within(project, () => pages(project, framework));
  }
}

import assert from 'node:assert';
import { readdirSync } from 'node:fs';
import { buildBare, serveBare } from '../lib/bare.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { bareList, listSite } from '../lib/list-site.mjs';
import { inTurn, milliseconds, textOf, throughput } from '../lib/measure.mjs';
import { Project, peers, within } from '../lib/support.mjs';

const unit = 'requests/s';

/** Starts a server with no Esmx that must answer `url` with the same bytes as ours. */
async function twin(project, ours, path, render, env = {}) {
  const answer = await textOf(ours.url + path);
  project.write({ answer });
  const server = await serveBare(project, ['--like', '../answer', ...render], {
    ...env,
    PAGE: path,
  });
  assert.equal(await textOf(server.url + path), answer);
  return server;
}

/** The page to ask for, for each size of route table. */
const pagesOf = (framework) =>
  [10, 1000, 10_000].map((count) => ({
    count,
    env: { ROUTES: String(count), NODE_ENV: 'production' },
    path: `/section${count - 1}/7`,
    work: `${framework === 'vue' ? 'Vue 3' : 'React'} page, ${count.toLocaleString('en')} routes`,
  }));

const assetOf = (project) =>
  `/hub/assets/${readdirSync(project.path('hub/dist/client/assets'))[0]}`;

async function* pages(project, framework) {
  await project.build('hub');
  await buildBare(project);
  for (const { count, env, path, work } of pagesOf(framework)) {
    const server = await project.serve('hub', ['start'], env);
    assert.match(await textOf(server.url + path), /Product 19/);
    const bare = await twin(project, server, path, ['--render', 'bare'], env);
    const { ours, other } = await throughput({ ours: server.url + path, other: bare.url + path });
    await Promise.all([server.stop(), bare.stop()]);
    yield { work, unit, ours, other, beside: 'bare render', min: 0.7 };
    if (framework !== 'vue') continue;

    // Too slow for wrk's patience at this many routes, so it is asked one request at a time.
    const peer = await serveBare(project, ['--like', '../answer', '--render', 'vueRouter'], {
      ...env,
      PAGE: path,
    });
    assert.equal(await textOf(peer.url + path), project.read('answer'));
    const oneByOne = async () => 1000 / (await milliseconds(() => textOf(peer.url + path)));
    const rates = await (count > 10
      ? inTurn(3, { other: oneByOne })
      : throughput({ other: peer.url + path }));
    await peer.stop();
    yield { work, unit, ours, other: rates.other, beside: 'vue-router', min: 1 };
  }
  if (framework === 'vue') return;

  const path = assetOf(project);
  const server = await project.serve('hub');
  const bare = await twin(project, server, path, []);
  const rates = await throughput({ ours: server.url + path, other: bare.url + path });
  await bare.stop();
  yield { work: '32 KB hashed asset', unit, ...rates, beside: 'a buffer', min: 0.8 };
}

export default async function* () {
  for (const framework of ['react', 'vue']) {
    const project = new Project({
      ...listSite(framework),
      ...bareList(framework),
      ...peers('vue-router'),
    });
    yield* within(project, () => pages(project, framework));
  }
}

async function ratesOfBoth(projects, env, pathIn, expected) {
  const servers = await eachSide(projects, (project) => project.serve('hub', ['start'], env));
  const urls = await eachSide(servers, (server, side) => server.url + pathIn(projects[side]));
  await eachSide(urls, async (url) => assert.match(await textOf(url), expected));
  const rates = await throughput(urls);
  await eachSide(servers, (server) => server.stop());
  return { ...rates, unit, min: 0.95 };
}

export async function* beside(earlier) {
  for (const framework of ['react', 'vue']) {
    const files = { ...listSite(framework), ...peers('vue-router') };
    yield* withinBoth(
      earlier,
      (repo) => new Project(files, 'bench-', repo),
      async function* (projects) {
        await eachSide(projects, (project) => project.build('hub'));
        for (const { env, path, work } of pagesOf(framework)) {
          yield { work, ...(await ratesOfBoth(projects, env, () => path, /Product 19/)) };
        }
        if (framework === 'vue') return;
        yield {
          work: '32 KB hashed asset',
          ...(await ratesOfBoth(projects, {}, assetOf, /^esmxesmx/)),
        };
      },
    );
  }
}

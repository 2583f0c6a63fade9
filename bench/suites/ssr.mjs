// A page so small that little but a request's fixed costs is left.
import assert from 'node:assert';
import { readdirSync } from 'node:fs';
import { buildBare, serveBare } from '../lib/bare.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { bareList, listSite } from '../lib/list-site.mjs';
import { compareRates, loader } from '../lib/load.mjs';
import { textOf } from '../lib/measure.mjs';
import { onEachNode } from '../lib/nodes.mjs';
import { Project, peers, within } from '../lib/support.mjs';

const SECONDS = 10;
const ASSET = '32 KB hashed asset';

const pageOf = (framework, count) => ({
  env: { ROUTES: String(count), NODE_ENV: 'production' },
  path: `/section${count - 1}/7`,
  work: `20 items, ${framework === 'vue' ? 'Vue 3' : 'React'}, ${count.toLocaleString('en')} routes`,
});

const assetOf = (project) =>
  `/hub/assets/${readdirSync(project.path('hub/dist/client/assets'))[0]}`;

/** Ours beside a server with no Esmx, which must answer `path` with the same bytes. */
async function besideTwin(project, { path, env, render, connections, ...row }) {
  const ours = await project.serve('hub', ['start'], env);
  const answer = await textOf(ours.url + path);
  assert.match(answer, render ? /Product 19/ : /^esmxesmx/);
  project.write({ answer });
  const flags = ['--like', '../answer', ...(render ? ['--render', render] : [])];
  const other = await serveBare(project, flags, { ...env, PAGE: path });
  assert.equal(await textOf(other.url + path), answer);
  const loaders = {
    ours: await loader(ours, path),
    other: await loader(other, path, connections),
  };
  const result = await compareRates(loaders, SECONDS, row);
  await Promise.all([ours.stop(), other.stop()]);
  return result;
}

async function* pages(project, framework) {
  await project.build('hub');
  await buildBare(project);
  const [small, large] = [pageOf(framework, 10), pageOf(framework, 10_000)];
  const bare = { render: 'bare', beside: 'bare render', min: 0.7 };
  yield* onEachNode(async function* (node) {
    yield besideTwin(project, { ...small, ...bare, work: `${small.work}, ${node}` });
  });
  yield besideTwin(project, { ...large, ...bare });
  if (framework === 'react') {
    yield besideTwin(project, {
      path: assetOf(project),
      work: ASSET,
      beside: 'a buffer',
      min: 0.8,
    });
    return;
  }
  const vueRouter = { render: 'vueRouter', beside: 'vue-router', min: 1 };
  yield besideTwin(project, { ...small, ...vueRouter });
  // With 32 connections, a run would take it several seconds.
  yield besideTwin(project, { ...large, ...vueRouter, connections: 1 });
}

export default async function* () {
  for (const framework of ['react', 'vue']) {
    const files = { ...listSite(framework), ...bareList(framework), ...peers('vue-router') };
    yield* within(new Project(files), (project) => pages(project, framework));
  }
}

async function ratesOfBoth(projects, work, env, pathIn, expected) {
  const servers = await eachSide(projects, (project) => project.serve('hub', ['start'], env));
  const loaders = await eachSide(servers, async (server, side) => {
    const path = pathIn(projects[side]);
    assert.match(await textOf(server.url + path), expected);
    return loader(server, path);
  });
  const row = await compareRates(loaders, SECONDS, { work, min: 0.95 });
  await eachSide(servers, (server) => server.stop());
  return row;
}

export async function* beside(earlier) {
  for (const framework of ['react', 'vue']) {
    yield* withinBoth(
      earlier,
      (repo) => new Project(listSite(framework), 'bench-', repo),
      async function* (projects) {
        await eachSide(projects, (project) => project.build('hub'));
        for (const { env, path, work } of [10, 10_000].map((count) => pageOf(framework, count)))
          yield ratesOfBoth(projects, work, env, () => path, /Product 19/);
        if (framework === 'react') yield ratesOfBoth(projects, ASSET, {}, assetOf, /^esmxesmx/);
      },
    );
  }
}

// One React app of 100 components, with `types: false`, beside Vite's own build and dev server.
import assert from 'node:assert';
import { rmSync } from 'node:fs';
import { compare, interleave } from '../lib/interleave.mjs';
import { inTurn, milliseconds } from '../lib/measure.mjs';
import { saveToPaint } from '../lib/save-to-paint.mjs';
import {
  freePort,
  launch,
  Project,
  REPO,
  runToEnd,
  startServer,
  stopAll,
} from '../lib/support.mjs';
import { asHub, asRemote, plainApp } from '../lib/vite-app.mjs';

const VITE = `${REPO}node_modules/vite/bin/vite.js`;
const ROW = { unit: 'ms', beside: 'a plain Vite app', max: 1.5 };

/** The two commands of Vite's guide to server rendering, since ours builds both sides too. */
async function viteBuild(project) {
  for (const args of [
    ['--outDir', 'dist/client'],
    ['--outDir', 'dist/server', '--ssr', 'src/entry.server.tsx'],
  ])
    await runToEnd([VITE, 'build', ...args], project.path('orders'));
}

async function esmxBuild(project) {
  assert.deepEqual((await project.build('orders')).match(/\w+ built in/g), ['orders built in']);
}

function cold(project, build) {
  return () => {
    for (const folder of ['dist', 'node_modules'])
      rmSync(project.path('orders', folder), { recursive: true, force: true });
    return milliseconds(() => build(project));
  };
}

async function* builds({ plain, hub, remote }) {
  await remote.build('libs');
  const inOneProcess = (kind) => (project) =>
    runToEnd([VITE, 'build', '--config', `like-${kind}.config.js`], project.path('orders'));
  const contenders = {
    likeHub: cold(plain, inOneProcess('hub')),
    hub: cold(hub, esmxBuild),
    guide: cold(plain, viteBuild),
    remote: cold(remote, esmxBuild),
    likeRemote: cold(plain, inOneProcess('remote')),
  };
  await inTurn(1, contenders);
  yield* await interleave(contenders, 45, (times) =>
    // The guide's way starts Vite twice, and bundles React as a remote does not. These are stricter.
    [
      ['hub', 'the same in one process', times.likeHub],
      ['remote', 'the same in one process, less React', times.likeRemote],
    ].flatMap(([kind, beside, other]) => {
      const row = { work: `Cold build of a ${kind} with Vite`, unit: 'ms', ours: times[kind] };
      return [
        { ...ROW, ...row, other: times.guide },
        { ...row, beside, other },
      ];
    }),
  );
}

async function* hotUpdates({ plain, remote }) {
  const PORT = await freePort();
  const browser = await launch();
  const peer = await startServer(
    [VITE, '--host', '127.0.0.1', '--port', String(PORT)],
    plain.path('orders'),
    { PORT },
  );
  const contenders = {
    ours: await saveToPaint(browser, remote, await remote.serve('hub', ['dev'])),
    other: await saveToPaint(browser, plain, peer),
  };
  await inTurn(2, contenders);
  yield compare(contenders, 20, { ...ROW, work: 'Save to paint in a remote with Vite' });
}

export default async function* () {
  const projects = {
    plain: new Project(plainApp()),
    hub: new Project(asHub()),
    remote: new Project(asRemote()),
  };
  try {
    yield* builds(projects);
    yield* hotUpdates(projects);
  } finally {
    await stopAll();
    await Promise.all(Object.values(projects).map((each) => each.remove()));
  }
}

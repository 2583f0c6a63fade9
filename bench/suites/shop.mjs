// The realistic page, beside a bare render and beside Nuxt and React Router.
import { buildBare, serveBare } from '../lib/bare.mjs';
import { install } from '../lib/install.mjs';
import { interleave, pick } from '../lib/interleave.mjs';
import { compareRates, interleaveRates, loader, PER_CPU_SECOND } from '../lib/load.mjs';
import { inTurn, textOf } from '../lib/measure.mjs';
import { node24, onEachNode, onNode24 } from '../lib/nodes.mjs';
import { bareShop } from '../lib/shop/bare.mjs';
import { assertSameShop } from '../lib/shop/content.mjs';
import { esmxShop } from '../lib/shop/esmx.mjs';
import {
  buildAndServe,
  FRAMEWORKS,
  FRAMEWORKS_FOLDER,
  projectOf,
} from '../lib/shop/frameworks.mjs';
import { PAGE } from '../lib/shop/parts.mjs';
import { visitor } from '../lib/shop/visit.mjs';
import { launch, Project, within } from '../lib/support.mjs';

const NAMES = { react: 'React', vue: 'Vue 3' };

async function loadersOf(ours, other) {
  assertSameShop(await textOf(ours.url + PAGE), await textOf(other.url + PAGE));
  return { ours: await loader(ours, PAGE), other: await loader(other, PAGE) };
}

async function* besideBare(project, work) {
  const servers = [await project.serve('hub'), await serveBare(project, ['--render', 'bare'])];
  yield await compareRates(await loadersOf(...servers), 15, {
    work,
    beside: 'bare render',
    min: 0.8,
  });
  await Promise.all(servers.map((server) => server.stop()));
}

async function* besideFramework(project, theirs, { name: beside }, work) {
  const ours = await project.serve('hub');
  const loaders = await loadersOf(ours, theirs);
  // By both clocks, as CPU time also counts what a collector does on the other core.
  yield* await interleaveRates(loaders, 15, (runs) => [
    { work, unit: PER_CPU_SECOND, beside, ...pick(runs, 'cpu'), min: 2 },
    { work, unit: 'requests/s', beside, ...pick(runs, 'wall'), min: 2 },
  ]);

  const browser = await launch();
  const linking = await project.serve('hub', ['start'], { CSS_INLINE_LIMIT: '0' });
  const visitors = {
    ours: await visitor(browser, project, ours),
    other: await visitor(browser, project, theirs),
    linked: await visitor(browser, project, linking),
  };
  await inTurn(1, visitors);
  yield* await interleave(visitors, 40, ({ linked, ...views }) => {
    const times = { unit: 'ms', beside, ...pick(views, 'time') };
    return [
      { work: 'Its first view, until a click works', ...times, max: 1 },
      { work: 'The same, with no cssInlineLimit', ...times, ...pick({ ours: linked }, 'time') },
      { work: 'Its first view, JavaScript', unit: 'kB', beside, ...pick(views, 'size') },
    ];
  });
}

async function* measure(project, framework) {
  const work = (node) => `The realistic page, ${NAMES[framework]}, ${node}`;
  await project.build('hub');
  await buildBare(project);
  yield* onEachNode((node) => besideBare(project, work(node)));

  const peer = FRAMEWORKS[framework];
  await install(FRAMEWORKS_FOLDER, node24());
  yield* onNode24((node) =>
    within(projectOf(peer), async function* (theirs) {
      yield* besideFramework(project, await buildAndServe(peer, theirs), peer, work(node));
    }),
  );
}

export default async function* () {
  for (const framework of Object.keys(NAMES)) {
    const project = new Project({ ...esmxShop(framework), ...bareShop(framework) });
    yield* within(project, () => measure(project, framework));
  }
}

// What other teams' modules and pages cost a page that does not use them.
import assert from 'node:assert';
import { link } from '@esmx/import';
import { eachSide } from '../lib/earlier.mjs';
import { compare } from '../lib/interleave.mjs';
import { compareRates, loader } from '../lib/load.mjs';
import { inTurn, milliseconds, textOf } from '../lib/measure.mjs';
import { DOCUMENT, links, module, Project, within } from '../lib/support.mjs';

const react = { dependencies: { react: '^19', 'react-dom': '^19' } };
const upTo = (count) => Array.from({ length: count }, (_, n) => n);
const namesOf = (count) => upTo(count).map((n) => `remote${n}`);

const remote = (name) =>
  module(name, {
    pkg: react,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ routes: './src/routes.tsx' }] },
    },
    files: { 'src/routes.tsx': `export default { component: () => <h1>${name}</h1> };` },
  });

/** A remote whose pages each load on demand. */
const manual = (count) =>
  module('manual', {
    pkg: react,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ routes: './src/routes.ts' }] },
    },
    files: {
      ...Object.fromEntries(
        upTo(count).map((n) => [`src/Page${n}.tsx`, `export default () => <h1>Page ${n}</h1>;`]),
      ),
      'src/routes.ts': `export default [${upTo(count).map((n) => `{ path: '${n}', asyncComponent: () => import('./Page${n}') }`)}];`,
    },
  });

const hub = (folder, remotes) =>
  module(folder, {
    pkg: react,
    options: { types: false, modules: { links: links('libs', ...remotes) } },
    files: {
      'src/routes.ts': `import { defineReactApp } from '@esmx/router-react';
        const app = defineReactApp();
        export const routes = [{ path: '/', app, component: () => 'Home' }, ${remotes.map((name) => `{ path: '/${name}', app, lazy: () => import('${name}/routes') }`)}];`,
      'src/entry.client.ts':
        "import { Router } from '@esmx/router'; import { routes } from './routes'; new Router({ routes }).start();",
      'src/entry.server.ts': `import { Router } from '@esmx/router';
        import { routes } from './routes';
        export default async (rc) => {
          const { url, req, res } = rc.params;
          if (url.endsWith('?js')) rc.importmapMode = 'js';
          const router = new Router({ routes, req, res });
          await router.replace(url);
          const html = await router.renderToString();
          ${DOCUMENT}
        };`,
    },
  });

const files = Object.assign(
  module('libs', {
    pkg: react,
    options: {
      modules: {
        exports: ['react', 'react-dom', '@esmx/router', '@esmx/router-react'].map(
          (name) => `pkg:${name}`,
        ),
      },
    },
  }),
  ...namesOf(100).map(remote),
  hub('hub10', namesOf(10)),
  hub('hub100', namesOf(100)),
  hub('home', ['manual']),
);

async function homeBeside(project, pages) {
  project.write(manual(pages));
  await project.build('home');
  const server = await project.serve('home');
  const last = await textOf(`${server.url}/manual/${pages - 1}`);
  assert.match(last, new RegExp(`<h1>Page ${pages - 1}<`));
  const home = await textOf(server.url);
  assert.match(home, /Home/);
  await server.stop();
  return [Buffer.byteLength(home) / 1000];
}

async function* manyPages(project) {
  const [other, ours] = [await homeBeside(project, 4), await homeBeside(project, 2000)];
  const work = "HTML of the hub's home page, beside 2,000 lazy pages";
  yield { work, unit: 'kB', ours, beside: 'ours beside 4', other, max: 1.1 };
}

const COUNTS = { ours: 100, other: 10 };
const both = (take) => eachSide(COUNTS, (count) => () => take(count));
const row = (work, more) => ({ work: `${work}, 100 remotes`, beside: 'ours at 10', ...more });

async function linking(project) {
  const read = (name, env) => JSON.parse(project.read(`${name}/dist/${env}/manifest.json`));
  const modules = ['hub10', 'hub100', 'libs', ...namesOf(100)].map((name) => ({
    client: read(name, 'client'),
    server: read(name, 'server'),
  }));
  const contenders = await both(
    async (count) =>
      (await milliseconds(() => {
        for (let n = 0; n < 20; n++) assert(link(`hub${count}`, modules).ok);
      })) / 20,
  );
  await inTurn(5, contenders);
  return compare(contenders, 5, row('Linking', { unit: 'ms', max: 10 }));
}

async function* manyRemotes(project) {
  await eachSide(COUNTS, (count) => project.build(`hub${count}`));
  yield linking(project);

  const servers = {};
  const startUp = await both(async (count) => {
    await servers[count]?.stop();
    return milliseconds(async () => {
      servers[count] = await project.serve(`hub${count}`);
      assert.match(await textOf(`${servers[count].url}/remote9`), /<h1>remote9</);
    });
  });
  yield compare(startUp, 8, row('Start-up', { unit: 'ms', max: 10 }));

  const pageOf = (count, query = '') => textOf(`${servers[count].url}/remote9${query}`);
  const mapSize = async (count) => [
    /"importmap">(.*?)</.exec(await pageOf(count))[1].length / 1000,
  ];
  yield row('Import map', { unit: 'kB', ...(await eachSide(COUNTS, mapSize)), max: 10 });

  assert.doesNotMatch(await pageOf(100, '?js'), /<script type="importmap">/);
  for (const [work, query, min] of [
    ['A page, default options', '', 0.95],
    ['A page with the map as a script', '?js', 0.9],
  ]) {
    const loaders = await eachSide(COUNTS, (count) => loader(servers[count], `/remote9${query}`));
    yield compareRates(loaders, 15, row(work, { min }));
  }
}

export default () =>
  within(new Project(files), async function* (project) {
    yield* manyPages(project);
    yield* manyRemotes(project);
  });

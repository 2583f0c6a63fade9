import assert from 'node:assert';
import fs from 'node:fs';
import { link } from '@esmx/import';
import { inTurn, milliseconds, textOf, throughput } from '../lib/measure.mjs';
import { DOCUMENT, links, module, Project, within } from '../lib/support.mjs';

const react = { dependencies: { react: '^19', 'react-dom': '^19' } };
const namesOf = (count) => Array.from({ length: count }, (_, n) => `remote${n}`);

const remote = (name) =>
  module(name, {
    pkg: react,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ routes: './src/routes.tsx' }] },
    },
    files: { 'src/routes.tsx': `export default { component: () => <h1>${name}</h1> };` },
  });

const hub = (count) =>
  module(`hub${count}`, {
    pkg: react,
    options: `{
      types: false,
      modules: { links: ${JSON.stringify(links('libs', ...namesOf(count)))} },
      async server(esmx) {
        (await import('node:http'))
          .createServer((req, res) => esmx.handler(req, res, { importmapMode: req.url.endsWith('?js') ? 'js' : 'inline' }))
          .listen(process.env.PORT, '127.0.0.1');
      },
    }`,
    files: {
      'src/routes.ts': `import { defineReactApp } from '@esmx/router-react';
        const app = defineReactApp();
        export const routes = [${namesOf(count).map((name) => `{ path: '/${name}', app, lazy: () => import('${name}/routes') }`)}];`,
      'src/entry.client.ts':
        "import { Router } from '@esmx/router'; import { routes } from './routes'; new Router({ routes }).start();",
      'src/entry.server.ts': `import { Router } from '@esmx/router';
        import { routes } from './routes';
        export default async (rc) => {
          const router = new Router({ routes });
          await router.replace(rc.params.url);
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
  hub(10),
  hub(100),
);

export default () =>
  within(new Project(files), async function* (project) {
    const both = (take) => ({ ours: () => take(100), other: () => take(10) });
    const row = (work, unit) => ({ work: `${work}, 100 remotes`, unit, beside: 'ours at 10' });
    await project.build('hub100');
    await project.build('hub10');

    const read = (name, env) =>
      JSON.parse(fs.readFileSync(project.path(name, 'dist', env, 'manifest.json')));
    const modules = ['hub10', 'hub100', 'libs', ...namesOf(100)].map((name) => ({
      client: read(name, 'client'),
      server: read(name, 'server'),
    }));
    const linking = both(
      async (count) =>
        (await milliseconds(() => {
          for (let n = 0; n < 50; n++) assert(link(`hub${count}`, modules).ok);
        })) / 50,
    );
    await inTurn(2, linking);
    yield { ...row('Linking', 'ms'), ...(await inTurn(5, linking)), max: 10 };

    const servers = {};
    const startUp = both(async (count) => {
      await servers[count]?.stop();
      return milliseconds(async () => {
        servers[count] = await project.serve(`hub${count}`);
        assert.match(await textOf(`${servers[count].url}/remote9`), /<h1>remote9</);
      });
    });
    yield { ...row('Start-up', 'ms'), ...(await inTurn(3, startUp)), max: 10 };

    const mapSize = async (count) =>
      /"importmap">(.*?)</.exec(await textOf(`${servers[count].url}/remote9`))[1].length / 1000;
    yield { ...row('Import map', 'kB'), ...(await inTurn(1, both(mapSize))), max: 10 };
    for (const mode of ['js', 'inline']) {
      const rates = await throughput({
        ours: `${servers[100].url}/remote9?${mode}`,
        other: `${servers[10].url}/remote9?${mode}`,
      });
      yield {
        ...row(`A page with the map ${mode === 'js' ? 'as a script' : 'inline'}`, 'requests/s'),
        ...rates,
        min: 0.9,
      };
    }
  });

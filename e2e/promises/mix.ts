import { once } from 'node:events';
import fs from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { extract } from 'tar';
import { Project } from '../support/project.ts';

export const REMOTES = ['orders', 'plants', 'help'];

/** The site twice: under `old/` as 0.1.0 built it, and under `new/` as source to build today. */
export function bothReleases() {
  const project = new Project({}, 'promises-');
  fs.cpSync(path.join(import.meta.dirname, 'site'), project.path('new'), { recursive: true });
  fs.mkdirSync(project.path('old'));
  const file = path.join(import.meta.dirname, '0.1.0.tgz');
  extract({ file, cwd: project.path('old'), sync: true });
  return project;
}

/**
 * Deploys artifacts side by side, with no source, and gives the hub's folder. `from` names the
 * folder of each module that is not today's build. An old hub runs on its own release's server.
 */
export function deploy(project, from) {
  const site = fs.mkdtempSync(project.path('site-'));
  const copy = (source, target) =>
    fs.cpSync(project.path(source), path.join(site, target), { recursive: true });
  for (const name of ['hub', 'router', 'adapters', 'frameworks', ...REMOTES]) {
    for (const part of ['package.json', 'dist']) {
      copy(`${from[name] ?? `new/${name}`}/${part}`, `${name}/${part}`);
    }
  }
  if (from.hub === 'old/hub') copy('old/node_modules', 'node_modules');
  return path.join(site, 'hub');
}

export function old(...names) {
  return Object.fromEntries(names.map((name) => [name, `old/${name}`]));
}

/** What the server's loaders ask. `/late` is answered once `release` has been called. */
export async function startBackEnd() {
  let released = Promise.resolve();
  const server = createServer(async ({ url }, res) => {
    if (url === '/late') await released;
    res.end(`${url.slice(1)} from the server`);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    hold() {
      let release;
      released = new Promise((resolve) => {
        release = resolve;
      });
      return release;
    },
    close: () => server.close().closeAllConnections(),
  };
}

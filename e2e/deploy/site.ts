import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { test as base, expect } from '@playwright/test';
import express from 'express';
import { writeBuild } from '../../packages/core/test/store-builds.ts';
import { links, Project } from '../support/project.ts';
import { request } from '../support/request.ts';

/** Each remote's word, after its `visit`. With `?hold`, it waits for `?go` between the two. */
const ENTRY = `import { channel } from 'node:diagnostics_channel';
export default async (rc) => {
  const { url, req } = rc.params;
  const word = (loading) => loading.then(async (module) => (await module.visit?.(url, rc), module.word), () => 'failed');
  const first = await word(import('shop/page'));
  if (url === '/?go') globalThis.go();
  if (url === '/?hold') await new Promise((go) => console.log('holding', (globalThis.go = go).name));
  while (url === '/?spin');
  if (url === '/?js') rc.importmapMode = 'js';
  channel('esmx:loader').publish({ path: '/a"b/:id', duration: 1.25, req });
  rc.headers.set('x-pid', process.pid);
  rc.html = [first, await word(import('blog/page'))].join() + '\\n' + rc.importmap();
};`;

/** A hub with two remotes and a provider, as ready-made builds, so that a deploy takes no time. */
export class SmallSite extends Project {
  readonly store = this.path('store');

  static make() {
    const site = new SmallSite({}, 'deploy-');
    site.hub();
    site.libs();
    for (const name of ['shop', 'blog']) site.remote(name, 'local');
    return site;
  }

  hub(options = '', linked = links('shop', 'blog')) {
    const imports = { 'shop/page': ['word'], 'blog/page': ['word'] };
    return writeBuild(this.path('hub'), 'hub', { entry: ENTRY, imports, links: linked, options });
  }

  libs(more = {}) {
    return writeBuild(this.path('libs'), 'libs', { provides: { shared: '1.0.0' }, ...more });
  }

  /** `code` runs when the remote is imported. */
  remote(name, word, { code = '', ...more } = {}) {
    const exports = { page: `import 'shared'; ${code}; export const word = '${word}';` };
    const imports = { shared: [] };
    return writeBuild(this.path(name), name, { exports, imports, links: links('libs'), ...more });
  }

  /** Runs a store command in a module, and gives its JSON. */
  async esmx(folder, command, ...args) {
    const { code, output } = await this.run(folder, [command, this.store, ...args, '--json']);
    expect(code, output).toBe(0);
    return JSON.parse(output);
  }

  async deploy(name, word, more = {}, ...flags) {
    const { urls } = this.remote(name, word, more);
    return { ...(await this.esmx(name, 'publish', ...flags)), url: urls.page };
  }

  follow(...flags) {
    return this.serve('hub', ['start', '--store', this.store, '--poll', '50', ...flags]);
  }

  /** Serves the store as any web server would. `log` has the status and path of each answer. */
  async serveStore() {
    const log = [];
    const app = express().use((req, res, next) => {
      res.on('finish', () => log.push(`${res.statusCode} ${req.path} ${req.get('authorization')}`));
      if (served.isDown) req.socket.destroy();
      else next();
    });
    const server = app.use(express.static(this.store)).listen(0, '127.0.0.1').unref();
    await once(server, 'listening');
    const served = { log, isDown: false, url: `http://127.0.0.1:${server.address().port}` };
    return served;
  }
}

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from it.
  site: async ({}, use) => {
    const site = SmallSite.make();
    await use(site);
    await site.remove();
  },
});

export async function wordsOf(hub, path = '/') {
  return (await (await fetch(hub.url + path)).text()).split('\n')[0];
}

/** On a new connection, which the next worker in turn gets. */
export const visit = (hub, path = '/') => request(hub.url, path, { connection: 'close' });

/** What each of a hub's workers shows, by its process id. */
export async function byWorker(hub) {
  const seen = {};
  for (let tries = 0; tries < 6; tries++) {
    const { headers, text } = await visit(hub);
    seen[headers['x-pid']] = text.split('\n')[0];
  }
  return seen;
}

export function isAlive(pid) {
  try {
    return process.kill(Number(pid), 0);
  } catch {
    return false;
  }
}

/** The process ids of a hub's workers, the newest first. */
export function workersOf({ child: { pid } }) {
  const lines = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' });
  const rows = lines.split('\n').map((line) => line.trim().split(/\s+/));
  const workers = rows.filter(
    ([, parent, ...args]) => Number(parent) === pid && args.includes('start'),
  );
  return workers.map(([id]) => Number(id)).reverse();
}

/** A remote whose `code` runs for each request, with its `url` and `rc`. */
export const onVisit = (code, more = {}) => ({
  code: `export async function visit(url, rc) { ${code} }`,
  ...more,
});

export function shows(hub, words) {
  return expect.poll(() => wordsOf(hub), { intervals: [25] }).toBe(words);
}

/** Repeats `visit` in a few loops until stopped. */
export function steadyLoad(visit, { loops = 4, pause = 5 } = {}) {
  const load = { count: 0, failures: [], isOn: true };
  const running = Array.from({ length: loops }, async () => {
    while (load.isOn) {
      load.count++;
      await visit().catch((error) => load.failures.push(`${error} ${error.cause ?? ''}`));
      await new Promise((resolve) => setTimeout(resolve, pause));
    }
  });
  return {
    /** Waits until that many more visits have begun. */
    more(count) {
      const wanted = load.count + count;
      return expect.poll(() => load.count, { intervals: [25] }).toBeGreaterThan(wanted);
    },
    async stop() {
      load.isOn = false;
      await Promise.all(running);
      return load.failures;
    },
  };
}

import fs from 'node:fs';
import { expect } from '@playwright/test';
import { superApp } from '../../packages/create-esmx/dist/templates/workspace.js';
import { startNginx } from '../deploy/nginx.ts';
import { steadyLoad } from '../deploy/site.ts';
import { freePort, Project } from '../support/project.ts';
import { request } from '../support/request.ts';

/** The packages are this repository's, so no tarball is read. */
export const vendor = { get: () => 'unused.tgz', has: () => true };

const STRICT_SERVER = `async server(esmx) {
    (await import('node:http')).createServer((req, res) => {
      const nonce = crypto.randomUUID();
      const own = "'nonce-" + nonce + "'";
      res.setHeader('content-security-policy', 'script-src ' + own + '; style-src ' + own);
      esmx.handler(req, res, { nonce });
    }).listen(Number(process.env.PORT), process.env.HOST);
  },`;

/** The `super-app` template in production: signed, on two hubs behind nginx, and with visitors. */
export class LiveSite extends Project {
  url = '';
  hubs = [];
  load;
  #nginx;

  constructor() {
    super(superApp(vendor, 'site'), 'stages-');
    for (const name of fs.readdirSync(this.path('modules'))) {
      const more = name === 'hub' ? STRICT_SERVER : '';
      // Declarations play no part here, and take as long as the rest.
      const options = `export default { types: false, ${more}`;
      this.edit(`modules/${name}/src/entry.node.ts`, 'export default {', options);
    }
  }

  /** Sets the builds of these modules aside, as `<edition>/<module>`, to publish from there. */
  keep(edition, ...modules) {
    for (const name of modules) {
      const [from, to] = ['modules', edition].map((folder) => this.path(folder, name, 'dist'));
      fs.cpSync(from, to, { recursive: true });
    }
  }

  /** Runs a store command in a folder, with the key, and gives its JSON. */
  async esmx(folder, command, ...args) {
    const env = { ESMX_SIGNING_KEY: this.read('key') };
    const all = [command, this.path('store'), ...args, '--json'];
    const { code, output } = await this.run(folder, all, env);
    expect(code, output).toBe(0);
    return JSON.parse(output.replace(/^\[esmx\].*\n/gm, ''));
  }

  /** The flag with which a command returns once both hubs have followed it. */
  get wait() {
    return `--wait=${this.hubs.map(({ url }) => url)}`;
  }

  async open() {
    const ports = {};
    for (const port of [8080, 8081, 3001, 3002]) ports[port] = await freePort();
    const [url, store] = [8080, 8081].map((port) => `http://127.0.0.1:${ports[port]}`);
    this.url = url;
    this.#nginx = await startNginx(this.root, ports);
    const start = [
      'start',
      '--store',
      store,
      '--poll',
      '100',
      '--public-key',
      this.path('key.pub'),
    ];
    this.hubs = await Promise.all(
      [3001, 3002].map((port) => this.serve('modules/hub', start, { PORT: ports[port] })),
    );
    for (const hub of this.hubs) await hub.waitFor('Workers: ');
  }

  /** Sends new visitors to these pages and their scripts. `check` gets each page's HTML. */
  visit(paths, check) {
    let count = 0;
    const one = async () => {
      const { status, text } = await request(this.url, paths[count++ % paths.length]);
      expect(status).toBe(200);
      check(text);
      const scripts = text.match(/(?<=rel="modulepreload" href=")[^"]+/g);
      // From nginx, and from a hub, whichever of them has made the page.
      for (const { url } of [this, this.hubs[count % 2]]) {
        expect((await request(url, scripts[count % scripts.length])).status).toBe(200);
      }
    };
    this.load = steadyLoad(one, { loops: 3, pause: 30 });
  }

  async remove() {
    await this.load?.stop();
    await this.#nginx?.stop();
    await super.remove();
  }
}

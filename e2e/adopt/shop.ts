import fs from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect } from '@playwright/test';
import { sh } from '../outside/shell.ts';
import { copyExample, EXAMPLE_MODULES } from '../support/example.ts';
import { freePort, REPO, startServer } from '../support/project.ts';

const BIN = 'node_modules/@esmx/core/bin/esmx.js';

/** The example, published and live, and a folder outside this repository for other teams. */
export class Shop {
  site;
  outside;
  store;
  readonly #stops = [];

  async open() {
    this.site = copyExample({ built: true });
    this.outside = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), 'esmx teams ')));
    this.store = path.join(this.outside, 'store');
    await Promise.all([this.#pack(), this.#publishAll()]);
  }

  async #publishAll() {
    const rank = (name) =>
      ['ssr-npm-base', 'ssr-npm-', 'ssr-react', 'ssr-vue', 'ssr-hub'].findIndex((start) =>
        name.startsWith(start),
      );
    for (const name of EXAMPLE_MODULES.toSorted((a, b) => rank(a) - rank(b)))
      await this.#publish(name);
  }

  /** Packs to a folder of its own, as another test may be writing the repository's. */
  async #pack() {
    const workspaces = fs
      .readdirSync(path.join(REPO, 'packages'))
      .map((name) => `--workspace=packages/${name}`);
    await sh(
      REPO,
      'npm',
      'pack',
      '--ignore-scripts',
      `--pack-destination=${this.outside}`,
      ...workspaces,
    );
  }

  /** Runs `esmx create` or `adopt`, as from a clone of this repository. */
  scaffold = (cwd, ...args) =>
    sh(cwd, process.execPath, path.join(REPO, 'bin/esmx.js'), ...args, '--from', this.outside);

  /** What the hub's team does for new remotes: a link and a route each, a build, a release. */
  async welcome(all) {
    // With -g, some were never made.
    const names = all.filter((name) => fs.existsSync(path.join(this.store, 'private', name)));
    const options = this.site
      .read('ssr-hub/src/entry.node.ts')
      .replace(/'\.\.\/[\w-]+\/dist'/g, () => JSON.stringify(this.store));
    const links = names.map((name) => `'${name}': ${JSON.stringify(this.store)},`).join('');
    const routes = names
      .map((name) => `{ path: '${name}', lazy: () => import('${name}/routes') },`)
      .join('');
    this.site.write({
      'ssr-hub/src/entry.node.ts': options
        .replace('links: {', () => `links: {${links}`)
        .replace('  server,', '  types: false, server,'),
    });
    this.site.edit('ssr-hub/src/routes.ts', 'children: [', `children: [${routes}`);
    await this.site.build('ssr-hub');
    await this.#publish('ssr-hub');
  }

  start() {
    return this.site.serve('ssr-hub', ['start', '--store', this.store, '--poll', '200']);
  }

  /** The store as a web server gives it: files, and no listing. */
  async serveStore() {
    const server = createServer((req, res) =>
      fs.readFile(path.join(this.store, req.url), (error, content) =>
        res.writeHead(error ? 404 : 200).end(content),
      ),
    ).listen(await freePort(), '127.0.0.1');
    const stop = () => void server.close().closeAllConnections();
    this.#stops.push(stop);
    await new Promise((listening) => server.once('listening', listening));
    return { url: `http://127.0.0.1:${server.address().port}`, stop };
  }

  /** Runs `esmx dev` as a team has installed it. */
  async dev(folder) {
    const server = await startServer([BIN, 'dev'], folder);
    this.#stops.push(() => server.stop());
    return server;
  }

  async release(folder) {
    const built = await sh(folder, process.execPath, BIN, 'build');
    await sh(folder, process.execPath, BIN, 'publish', this.store);
    return built;
  }

  async remove() {
    await Promise.all(this.#stops.map((stop) => stop()));
    await this.site.remove();
    if (!process.env.ESMX_TEST_KEEP) fs.rmSync(this.outside, { recursive: true });
  }

  async #publish(name) {
    const { code, output } = await this.site.run(name, ['publish', this.store]);
    expect(code, output).toBe(0);
  }
}

export function edit(folder, file, from, to) {
  const text = fs.readFileSync(path.join(folder, file), 'utf8');
  expect(text).toMatch(from);
  fs.writeFileSync(path.join(folder, file), text.replace(from, to));
}

export function write(folder, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), text);
  }
}

export const manifestOf = (folder) =>
  JSON.parse(fs.readFileSync(path.join(folder, 'dist/client/manifest.json')));

/** Clicks until the page has hydrated and the button's number has gone up. */
export async function count(button) {
  const before = await button.textContent();
  await expect(async () => {
    await button.click();
    await expect(button).not.toHaveText(before, { timeout: 500 });
  }).toPass();
}

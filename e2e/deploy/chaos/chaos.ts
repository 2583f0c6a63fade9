// Two hubs behind nginx, under load, while releases, workers, publishers and the store misbehave.
// The seed fixes what happens and in what order. How it interleaves is up to the machine.
import fs from 'node:fs';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from '@playwright/test';
import { ESMX, freePort, Process } from '../../support/project.ts';
import { startNginx } from '../nginx.ts';
import { SERVERS } from '../servers.ts';
import { byWorker, workersOf } from '../site.ts';
import { GOOD, REFUSED, SET_ASIDE } from './releases.ts';
import { Visitors } from './visitors.ts';

const MODULES = ['shop', 'blog'];
const FAULTS = ['none', 'a killed worker', 'a store that is down'];

export const ACTS = ['good', 'a killed publisher', ...Object.keys({ ...REFUSED, ...SET_ASIDE })];

/** The Park-Miller generator. It gives whole numbers below `count`. */
function seeded(seed) {
  let state = seed;
  return (count) => {
    state = (state * 48271) % 2147483647;
    return state % count;
  };
}

function shuffled(items, below) {
  const left = [...items];
  return items.map(() => left.splice(below(left.length), 1)[0]);
}

const until = (condition, what) =>
  expect.poll(condition, { message: what, intervals: [50], timeout: 300_000 }).toBeTruthy();

class Chaos {
  visitors = new Visitors();
  hubs = [];
  /** By word, the script of each build that visitors may see. */
  scripts = new Map();
  /** By module, the word of its last good release. */
  lastGood = {};
  times = { live: [], replaced: [] };
  #count = 0;

  constructor(site, below) {
    this.site = site;
    this.below = below;
  }

  async start(poll, pause) {
    const { site } = this;
    site.hub(`trial: { timeout: 4000, memory: 300 }, store: { cache: process.env.CACHE },
      ...(process.env.OWN_SERVER && { ${SERVERS.Express} })`);
    for (const module of MODULES) this.lastGood[module] = (await this.publish(module, GOOD)).word;
    const ports = {};
    for (const port of [8080, 8081, 3001, 3002]) ports[port] = await freePort();
    this.nginx = await startNginx(site.root, ports);
    this.store = await site.serveStore();
    this.hubs = await Promise.all(
      [3001, 3002].map((port, at) => this.startHub(ports[port], at, poll)),
    );
    this.visitors.start(`http://127.0.0.1:${ports[8080]}`, this.hubs, pause);
  }

  async startHub(PORT, at, poll) {
    const { site } = this;
    const args = ['start', '--store', this.store.url, '--poll', `${poll}`, '--workers', '2'];
    const connections = site.path(`connections-${at}`);
    const hub = await site.serve('hub', args, {
      PORT,
      CACHE: site.path(`cache-${at}`),
      OWN_SERVER: at === 1 ? '1' : '',
      CONNECTIONS: connections,
      NODE_OPTIONS: `--max-old-space-size=160 --import=${new URL('note-connections.mjs', import.meta.url)}`,
    });
    await hub.waitFor('Workers: ');
    const losses = [];
    createInterface({ input: hub.child.stderr }).on('line', (line) => {
      const [, pid] = /Worker (\d+) (?:ended|stopped answering)/.exec(line) ?? [];
      if (pid) losses.push({ pid, at: Date.now() });
    });
    return Object.assign(hub, { losses, connections });
  }

  build(module, remote, isShown = true) {
    const word = `${module}-${++this.#count}`;
    const { urls } = this.site.remote(module, word, remote);
    if (isShown) this.scripts.set(word, urls.page);
    return word;
  }

  async publish(module, remote, isShown) {
    const word = this.build(module, remote, isShown);
    return { module, word, ...(await this.site.esmx(module, 'publish')) };
  }

  async stateOf(hub, { module, release }) {
    const path = `/__esmx/release?module=${module}&id=${release}`;
    const answer = await fetch(hub.url + path).then(
      (response) => response.json(),
      () => undefined,
    );
    // A download that the store's absence cut short is no verdict.
    const isPassing = answer?.problems.some(({ code }) => code === 'STORE_UNREACHABLE');
    return isPassing ? undefined : answer?.state;
  }

  reaches(state, published, meanwhile = () => {}) {
    const has = async (hub) =>
      (await this.stateOf(hub, published)) === state || void (await meanwhile(hub));
    return Promise.all(
      this.hubs.map((hub) => until(() => has(hub), `${published.word} is ${state}`)),
    );
  }

  async act(name, module, isCalm) {
    if (name in REFUSED)
      return this.reaches('refused', await this.publish(module, REFUSED[name], false));
    if (name in SET_ASIDE) {
      const published = await this.publish(module, SET_ASIDE[name]);
      return this.reaches('refused', published, async (hub) => {
        if ((await this.stateOf(hub, published)) === 'live')
          await this.visitors.visit(hub, '/poison');
      });
    }
    if (name === 'a killed publisher') await this.killPublisher(module);
    const published = await this.publish(module, GOOD);
    const began = performance.now();
    await this.reaches('live', published);
    if (isCalm) this.times.live.push(performance.now() - began);
    this.lastGood[module] = published.word;
  }

  async killPublisher(module) {
    const { site } = this;
    this.build(module, GOOD);
    site.write({
      'die.mjs': `import { watch } from 'node:fs';
        let left = ${1 + this.below(12)};
        watch('../store/private/${module}/files', () => --left || process.kill(process.pid, 'SIGKILL')).unref();`,
    });
    const publisher = new Process(
      ['--import=../die.mjs', ESMX, 'publish', site.store],
      site.path(module),
    );
    await publisher.exited;
    expect(publisher.child.signalCode).toBe('SIGKILL');
    // In place of the wait for its lock to lapse.
    for (const claim of fs.readdirSync(site.path('store/.locks')))
      fs.utimesSync(site.path('store/.locks', claim), 0, 0);
  }

  async fault(name, { delay, hub, length, isAlone }) {
    await sleep(delay);
    if (name === 'a killed worker') {
      const pid = workersOf(hub).at(-1);
      // A recycled one may have gone by itself since.
      if (pid)
        await Promise.resolve()
          .then(() => process.kill(pid, 'SIGKILL'))
          .catch(() => {});
    }
    if (name === 'a store that is down') {
      this.store.isDown = true;
      await sleep(length);
      this.store.isDown = false;
    }
    if (name === 'a stuck worker') {
      const began = performance.now();
      await this.visitors.visit(hub, '/?spin');
      await until(
        async () => Object.keys(await byWorker(hub).catch(() => ({}))).length > 1,
        'a new worker',
      );
      // Beside a release that ends workers too, there is no telling when this one's place is filled.
      if (isAlone) this.times.replaced.push(performance.now() - began);
    }
  }

  /** A page is of one composition if its import map has the scripts of the code that rendered it. */
  isWhole({ page }) {
    const words = page.split('\n')[0].split(',');
    return (
      words.length === 2 &&
      words.every((word) => this.scripts.has(word) && page.includes(this.scripts.get(word)))
    );
  }

  async report() {
    const { hubs } = this;
    await this.visitors.stop();
    const ends = await Promise.all(
      hubs.map(async (hub) => [...new Set(Object.values(await byWorker(hub)))]),
    );
    const codes = await Promise.all(hubs.map((hub) => hub.stop()));
    for (const hub of hubs)
      hub.took = new Set(fs.readFileSync(hub.connections, 'utf8').split('\n'));
    const { visits } = this.visitors;
    const pages = visits.filter(({ status }) => status === 200);
    const failed = visits.filter(({ status }) => status !== 200);
    const wronged = failed.filter((visit) => !Visitors.wasInLostWorker(visit, hubs));
    return {
      requests: visits.length,
      inLostWorkers: failed.length - wronged.length,
      wronged: wronged.map(({ to, path, status }) => `${to.url}${path} ${status}`),
      pages: pages.length,
      mixed: pages.filter((visit) => !this.isWhole(visit)).map(({ page }) => page),
      lostWorkers: hubs.flatMap(({ losses }) => losses).length,
      ends,
      lastGood: MODULES.map((module) => this.lastGood[module]).join(),
      codes,
      times: this.times,
      logs: hubs.map(({ output }) => output).join('\n\n'),
    };
  }
}

/** Plays `acts` in a seeded order, each beside a fault. `stuck` of those are a worker that spins. */
export async function runChaos(site, { seed, acts, stuck, poll, pause }) {
  const below = seeded(seed);
  const chaos = new Chaos(site, below);
  const faults = acts.map((_, at) => (at < stuck ? 'a stuck worker' : FAULTS[at % FAULTS.length]));
  const plan = shuffled(faults, below);
  try {
    await chaos.start(poll, pause);
    for (const [at, name] of shuffled(acts, below).entries()) {
      const [module, hub] = [MODULES[below(2)], chaos.hubs[below(2)]];
      const timing = {
        hub,
        delay: below(1000),
        length: 500 + below(2000),
        isAlone: !(name in SET_ASIDE),
      };
      const isCalm = ['none', 'a killed worker'].includes(plan[at]);
      await Promise.all([chaos.act(name, module, isCalm), chaos.fault(plan[at], timing)]);
    }
    return await chaos.report();
  } finally {
    await chaos.visitors.stop();
    await chaos.nginx?.stop();
  }
}

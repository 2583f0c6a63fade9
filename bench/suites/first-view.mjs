import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { createSecureServer } from 'node:http2';
import { brotliCompressSync } from 'node:zlib';
import { makeCold } from '../lib/cold.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { inTurn, milliseconds } from '../lib/measure.mjs';
import { launch, Process, Project, within } from '../lib/support.mjs';
import { threeWays } from '../lib/three-ways.mjs';

const LATENCY = 100;

/** Serves a folder over HTTP/2 with brotli, each answer late by the latency. */
async function serve(folder, tls) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => /\.(js|html)$/.test(name));
  const bodies = new Map(
    names.map((name) => [`/${name}`, brotliCompressSync(fs.readFileSync(`${folder}/${name}`))]),
  );
  const server = createSecureServer(tls, (req, res) => {
    const type = req.url === '/' ? 'text/html' : 'text/javascript';
    const body = bodies.get(req.url === '/' ? '/index.html' : req.url);
    const headers = { 'content-type': type, 'content-encoding': 'br' };
    setTimeout(() => res.writeHead(body ? 200 : 404, headers).end(body), LATENCY);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `https://127.0.0.1:${server.address().port}/`;
}

/** Runs in the page: clicks both remotes' buttons as soon as they are there. */
function clickEarly() {
  window.worked = new Promise((resolve) => {
    new MutationObserver(() => {
      const buttons = [...document.querySelectorAll('button')];
      if (buttons.length < 2) return;
      if (buttons.every((button) => button.textContent !== '0')) resolve(performance.now());
      else for (const button of buttons) button.click();
    }).observe(document, { childList: true, subtree: true, characterData: true });
  });
}

async function visit(browser, url) {
  const page = await browser.newPage();
  await page.addInitScript(clickEarly);
  await page.goto(url);
  const time = await page.evaluate(() => window.worked);
  assert.match(await page.textContent('main'), /orders edition0.*catalogue edition0/);
  const scripts = await page.evaluate(() =>
    performance.getEntriesByType('resource').map((entry) => entry.toJSON()),
  );
  await page.close();
  // A request is in a later round than any whose answer had begun before it started.
  const roundOf = ({ startTime }) =>
    1 +
    Math.max(0, ...scripts.filter(({ responseStart }) => responseStart < startTime).map(roundOf));
  const size = scripts.reduce((sum, script) => sum + script.encodedBodySize, 0) / 1000;
  return { time, size, rounds: Math.max(...scripts.map(roundOf)) };
}

const COLD_BUILD = 'Cold build of a hub and two remotes';

const coldBuild = (project) => () => {
  makeCold(project);
  return milliseconds(() => project.build('hub'));
};

export default () =>
  within(new Project(threeWays(true)), async function* (project) {
    const script = async (name) => {
      const run = new Process([name], project.root);
      assert.equal(await run.exited, 0, run.output);
    };
    const builds = await inTurn(3, {
      ours: coldBuild(project),
      other: () => milliseconds(() => script('federation.mjs')),
    });
    yield {
      work: COLD_BUILD,
      unit: 'ms',
      ...builds,
      beside: 'Federation',
      max: 1,
    };

    await script('plain.mjs');
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem';
    execFileSync('openssl', request.split(' '), { cwd: project.root, stdio: 'ignore' });
    const tls = { key: project.read('key.pem'), cert: project.read('cert.pem') };
    const browser = await launch();
    const contenders = {};
    for (const way of ['site', 'federation', 'plain']) {
      const url = await serve(project.path(way), tls);
      contenders[way] = () => visit(browser, url);
    }
    await inTurn(1, contenders);
    const views = await inTurn(7, contenders);
    await browser.close();

    for (const [key, work, unit, ofFederation, ofPlain] of [
      ['time', 'First view, until a click works', 'ms', 0.7, undefined],
      ['size', 'First view, JavaScript', 'kB', undefined, 1.15],
      ['rounds', 'First view, script requests', 'rounds', undefined, 1],
    ]) {
      const [ours, federation, plain] = Object.values(views).map((list) =>
        list.map((view) => view[key]),
      );
      yield { work, unit, ours, beside: 'Federation', other: federation, max: ofFederation };
      yield { work, unit, ours, beside: 'a plain app', other: plain, max: ofPlain };
    }
  });

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => new Project(threeWays(true), 'bench-', repo),
    async function* (projects) {
      const times = await inTurn(5, await eachSide(projects, coldBuild));
      yield { work: COLD_BUILD, unit: 'ms', ...times, max: 1.15 };
    },
  );

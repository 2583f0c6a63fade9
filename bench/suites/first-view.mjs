import assert from 'node:assert';
import { rmSync } from 'node:fs';
import { makeCold } from '../lib/cold.mjs';
import { eachSide, withinBoth } from '../lib/earlier.mjs';
import { compare, interleave, pick } from '../lib/interleave.mjs';
import { inTurn, milliseconds } from '../lib/measure.mjs';
import { folderOrigin, overSlowNetwork, scriptsOf } from '../lib/slow-network.mjs';
import { launch, Project, runToEnd, within } from '../lib/support.mjs';
import { threeWays } from '../lib/three-ways.mjs';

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
  const scripts = await scriptsOf(page, time);
  await page.close();
  return { time, ...scripts };
}

const COLD_BUILD = { work: 'Cold build of a hub and two remotes', unit: 'ms' };

function cold(project, output, build) {
  return () => {
    makeCold(project);
    rmSync(project.path(output), { recursive: true, force: true });
    return milliseconds(build);
  };
}

const coldBuild = (project) => cold(project, 'site', () => project.build('hub'));

const viewRows = (views) =>
  [
    ['time', 'First view, until a click works', 'ms', 0.7, undefined],
    ['size', 'First view, JavaScript', 'kB', undefined, 1.15],
    ['rounds', 'First view, script requests', 'rounds', undefined, 1],
  ].flatMap(([key, work, unit, ofFederation, ofPlain]) => {
    const { site: ours, federation, plain } = pick(views, key);
    return [
      { work, unit, ours, beside: 'Federation', other: federation, max: ofFederation },
      { work, unit, ours, beside: 'a plain app', other: plain, max: ofPlain },
    ];
  });

export default () =>
  within(new Project(threeWays(true)), async function* (project) {
    const builds = {
      ours: coldBuild(project),
      other: cold(project, 'federation', () => runToEnd(['federation.mjs'], project.root)),
    };
    // Neither side should pay for reading its tools from the disk.
    await inTurn(1, builds);
    yield compare(builds, 40, { ...COLD_BUILD, beside: 'Federation', max: 1 });

    await runToEnd(['plain.mjs'], project.root);
    const browser = await launch();
    const contenders = {};
    for (const way of ['site', 'federation', 'plain']) {
      const url = await overSlowNetwork(project, folderOrigin(project.path(way)));
      contenders[way] = () => visit(browser, url);
    }
    await inTurn(1, contenders);
    yield* await interleave(contenders, 35, viewRows);
  });

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => new Project(threeWays(true), 'bench-', repo),
    async function* (projects) {
      yield compare(await eachSide(projects, coldBuild), 40, { ...COLD_BUILD, max: 1.15 });
    },
  );

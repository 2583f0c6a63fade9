// A client-rendered React hub with two remotes, from the same sources in three ways. Federation is
// @module-federation/enhanced on Rspack, with shared singletons, async start-up and no types. Ours
// has types and the provider's development build off.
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
    const federation = (way) => cold(project, way, () => runToEnd([`${way}.mjs`], project.root));
    const builds = {
      other: federation('federation'),
      ours: coldBuild(project),
      lean: federation('lean'),
    };
    // Neither side should pay for reading its tools from the disk.
    await inTurn(1, builds);
    yield* await interleave(builds, 45, ({ ours, other, lean }) => [
      { ...COLD_BUILD, ours, beside: 'Federation', other, max: 1 },
      { ...COLD_BUILD, ours, beside: 'Federation with no fallbacks', other: lean },
    ]);

    await runToEnd(['plain.mjs'], project.root);
    const browser = await launch();
    const urlOf = (way) => overSlowNetwork(project, folderOrigin(project.path(way)));
    // Only to see that what was timed above works.
    await visit(browser, await urlOf('lean'));
    const contenders = {};
    for (const way of ['site', 'federation', 'plain']) {
      const url = await urlOf(way);
      contenders[way] = () => visit(browser, url);
    }
    await inTurn(1, contenders);
    yield* await interleave(contenders, 30, viewRows);
  });

export const beside = (earlier) =>
  withinBoth(
    earlier,
    (repo) => new Project(threeWays(true), 'bench-', repo),
    async function* (projects) {
      yield compare(await eachSide(projects, coldBuild), 40, { ...COLD_BUILD, max: 1.15 });
    },
  );

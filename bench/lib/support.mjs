// The benchmark builds and serves its projects as the tests do.
import assert from 'node:assert';
import { chromium } from '@playwright/test';
import { createJiti } from 'jiti';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browsers.mjs';

const jiti = createJiti(import.meta.url);

const projects = await jiti.import('../../e2e/support/project.ts');
export const { ESMX, freePort, Process, Project, REPO, links, module } = projects;
export const { copyExample } = await jiti.import('../../e2e/support/example.ts');
export const { DOCUMENT } = await jiti.import('../../e2e/support/page.ts');

export const importFromTests = (file) => jiti.import(`../../e2e/${file}`);

const stops = [];
const stopSince = (count) => Promise.all(stops.splice(count).map((stop) => stop()));

/** Ends the servers and browsers that a suite started, so that even a failed one burdens no other. */
export const stopAll = () => stopSince(0);

export async function startServer(args, cwd, env) {
  const server = await projects.startServer(args, cwd, env);
  stops.push(() => server.stop());
  return server;
}

export async function launch() {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [...CHROMIUM_FLAGS, '--ignore-certificate-errors'],
  });
  stops.push(() => browser.close());
  return browser;
}

export async function runToEnd(args, cwd, env) {
  const run = new Process(args, cwd, env);
  assert.equal(await run.exited, 0, run.output);
}

/** Lets a project import the benchmark's peers. */
export const peers = (...names) =>
  Object.fromEntries(
    names.map((name) => [`node_modules/${name}`, { symlink: `bench/node_modules/${name}` }]),
  );

/** Yields what `measure` does, then ends what it started and removes the project, whatever happens. */
export async function* within(project, measure) {
  const earlier = stops.length;
  try {
    yield* measure(project);
  } finally {
    await stopSince(earlier);
    await project.remove();
  }
}

// The benchmark builds and serves its projects as the tests do.
import { chromium } from '@playwright/test';
import { createJiti } from 'jiti';
import { CHROMIUM_FLAGS, findChromium } from '../../scripts/browsers.mjs';

const jiti = createJiti(import.meta.url);

export const { ESMX, freePort, Process, Project, REPO, links, module, startServer } =
  await jiti.import('../../e2e/support/project.ts');
export const { copyExample } = await jiti.import('../../e2e/support/example.ts');
export const { DOCUMENT } = await jiti.import('../../e2e/support/page.ts');

export const importFromTests = (file) => jiti.import(`../../e2e/${file}`);

export const launch = () =>
  chromium.launch({
    executablePath: findChromium(),
    args: [...CHROMIUM_FLAGS, '--ignore-certificate-errors'],
  });

/** Lets a project import the benchmark's peers. */
export const peers = (...names) =>
  Object.fromEntries(
    names.map((name) => [`node_modules/${name}`, { symlink: `bench/node_modules/${name}` }]),
  );

/** Yields what `measure` does, and removes the project whatever happens. */
export async function* within(project, measure) {
  try {
    yield* measure(project);
  } finally {
    await project.remove();
  }
}

import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { test as base } from '../support/page.ts';
import { Project, REPO } from '../support/project.ts';

const EXAMPLE = path.join(REPO, 'examples/real-libraries');

/** Holds the API's answers to a visitor with the cookie `held`, until `/api/release` is asked for. */
const GATE = `
  globalThis.gate ??= new Promise((resolve) => { globalThis.release = resolve; });
  if (req.url === '/api/release') globalThis.release();
  if (req.headers.cookie === 'held=1') await globalThis.gate;`;

/** The copy of the example that this file's tests share. */
export const site = { project: undefined, server: undefined, built: '' };

export const test = base.extend({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads the pattern.
  baseURL: ({}, use) => use(site.server?.url),
});

/** The example's sources, with the installed packages linked in and a page for Vuetify added. */
export function copyExample() {
  const project = new Project({}, 'libraries-');
  const filter = (source) => !/^(node_modules|\.dist-.*|dist)$/.test(path.basename(source));
  fs.cpSync(EXAMPLE, project.root, { recursive: true, filter });
  const { workspaces } = JSON.parse(project.read('package.json'));
  const installed = path.join(EXAMPLE, 'node_modules');
  for (const name of fs.readdirSync(installed).filter((each) => !each.startsWith('.'))) {
    const symlink = workspaces.includes(name) ? project.path(name) : path.join(installed, name);
    project.write({ [`node_modules/${name}`]: { symlink } });
  }

  const vuetify = path.join(import.meta.dirname, 'vuetify');
  fs.cpSync(vuetify, project.path('vue-pages/src/vuetify'), { recursive: true });
  const route = `{ path: 'vuetify', lazy: () => import('./vuetify/route') },`;
  project.edit('vue-pages/src/routes.ts', 'children: [', `children: [${route}`);
  project.edit('libs-element/src/entry.node.ts', 'exports: [', `exports: ['pkg:vuetify', `);
  project.edit('hub/src/server/api.ts', 'await setTimeout(60);', `$&${GATE}`);
  return project;
}

export function serveExample(command) {
  test.beforeAll(async () => {
    site.project = copyExample();
    site.project.liftDeadline('hub/src/entry.node.ts');
    if (command === 'start') site.built = await site.project.build('hub');
    site.server = await site.project.serve('hub', [command]);
    await expect(async () => {
      expect((await fetch(site.server.url)).status, site.server.output).toBe(200);
    }).toPass({ timeout: 600_000 });
  });
  test.afterAll(async () => {
    await site.project.remove();
    expect(site.built + site.server?.output).not.toMatch(/[Ee]rror|[Ww]arn|\[[A-Z_]+\]/);
  });
}

export function counter(page) {
  return page.getByRole('button', { name: /Travellers/ });
}

/** Opens a page and waits until its framework has taken the button over. */
export async function open(page, url) {
  const response = await page.goto(url);
  const isLive = (el) =>
    Object.keys(el).some((key) => /^__reactFiber/.test(key)) ||
    Object.getOwnPropertySymbols(el).length > 0;
  await expect.poll(() => counter(page).evaluate(isLive)).toBe(true);
  return response;
}

/** The paths that the page asks for from now on. */
export function watchRequests(page) {
  const paths = [];
  page.on('request', (request) => paths.push(new URL(request.url()).pathname));
  return paths;
}

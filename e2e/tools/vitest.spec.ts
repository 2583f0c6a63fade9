import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from '@playwright/test';
import { Process, Project, REPO } from '../support/project.ts';
import { prebuilt, tested } from './vitest-site.ts';

let project;

test.beforeAll(async () => {
  project = new Project({ ...prebuilt, ...tested }, 'vitest (é) ');
  for (const name of ['badge', 'shelf']) {
    await project.build(name);
    fs.rmSync(project.path(name, 'src'), { recursive: true });
  }
  fs.rmSync(project.path('libs/dist'), { recursive: true });
  fs.mkdirSync(project.path('orders/node_modules'));
  fs.renameSync(project.path('badge'), project.path('orders/node_modules/badge'));
  // Copied, as Vitest treats a package in node_modules differently from a workspace's.
  for (const name of ['router', 'router-react', 'router-vue', 'class-state']) {
    fs.cpSync(path.join(REPO, 'packages', name), project.path('node_modules/@esmx', name), {
      recursive: true,
    });
  }
  // As where each team installs for itself. These copies must go unused.
  for (const folder of ['libs', 'notes', 'picker']) {
    for (const name of ['react', 'vue']) {
      const { version } = JSON.parse(
        fs.readFileSync(path.join(REPO, 'node_modules', name, 'package.json')),
      );
      project.write({
        [`${folder}/node_modules/${name}/package.json`]: { name, version },
        [`${folder}/node_modules/${name}/index.js`]: "throw new Error('A second copy');",
      });
    }
  }
});

test.afterAll(() => project.remove());

async function vitest(folder) {
  const args = [path.join(REPO, 'node_modules/vitest/vitest.mjs'), 'run', '--testTimeout=120000'];
  const run = new Process(args, project.path(folder), { NO_COLOR: '1' });
  return { code: await run.exited, output: run.output };
}

for (const [framework, folder, count] of [
  ['React', 'orders', 7],
  ['Vue 3', 'plants', 2],
  ['Vue 2', 'account', 1],
]) {
  test(`the unit tests of a ${framework} remote run with no build`, async () => {
    const { code, output } = await vitest(folder);
    expect(code, output).toBe(0);
    expect(output).toContain(`Tests  ${count} passed (${count})`);
    expect(output).not.toMatch(/stderr|warn|sourcemap/i);
  });
}

test('a wrong specifier gets its code, a guess and the file', async () => {
  const { code, output } = await vitest('wrong');
  expect(code).toBe(1);
  expect(output).toMatch(
    /MISSING_EXPORT\] wrong: .*Did you mean "auth".*\n +File: +src.export\.test/,
  );
  expect(output).toMatch(/MISSING_MODULE\] wrong: .*Did you mean "libs"/);
  expect(output).toMatch(/WRONG_SIDE\] wrong: libs does not export "db" for the client/);
});

import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { ESMX, links, module, Project } from '../support/project.ts';
import { prebuilt, wideSite } from './wide-site.ts';

let project: Project;
test.afterEach(() => project.remove());

/** Parses all of stdout, so anything else that is printed there fails the test. */
function validate(...flags) {
  return new Promise((resolve) => {
    const args = [ESMX, 'validate', '--json', ...flags];
    execFile(process.execPath, args, { cwd: project.path('hub') }, (error, stdout) =>
      resolve({ code: error?.code ?? 0, stdout }),
    );
  }).then(({ code, stdout }) => ({ code, ...JSON.parse(stdout) }));
}

const team = (name) =>
  module(name, {
    pkg: { dependencies: { vue: '^3' } },
    options: { modules: { links: links('libs'), exports: [{ page: './src/page.ts' }] } },
    files: {
      'node_modules/dates/package.json': { name: 'dates', version: '2.0.0' },
      'node_modules/dates/index.js': 'export const today = () => Date.now();'.padEnd(5000),
      'src/page.ts': `import './global.css';
        export { default as styles } from './look.module.css';
        export { default as Card } from './Card.vue';
        export { today } from 'dates';`,
      'src/global.css': `.button, .only-${name} { color: red }`,
      'src/look.module.css': '.box { color: blue } :global(.leak) { color: blue }',
      'src/Card.vue':
        '<template><p class="card" /></template><style scoped>.card { color: green }</style>',
    },
  });

test('validate checks unbuilt sources, warns of waste and clashes, and leaves no build', async () => {
  project = new Project({
    ...prebuilt('libs', { packages: { vue: '3.5.47' } }),
    ...team('one'),
    ...team('two'),
    ...module('hub', {
      options: `(console.log('noise'), {
        modules: { links: ${JSON.stringify(links('one', 'two'))} },
        postBuild() { throw new Error('RAN'); },
        server() { throw new Error('RAN'); },
      })`,
      files: { 'src/entry.server.ts': "import 'one/page';\nthrow new Error('RAN');" },
    }),
  });
  for (const env of ['client', 'server']) {
    const file = `libs/dist/${env}/manifest.json`;
    const manifest = JSON.parse(project.read(file));
    const { vue } = manifest.exports;
    vue.names = Object.keys(await import('vue'));
    const names = Object.keys(await import('vue/server-renderer'));
    manifest.exports['vue/server-renderer'] = { ...vue, names };
    project.write({ [file]: manifest });
  }
  const result = await validate();
  expect(result).toMatchObject({ code: 0, format: 1, ok: true, errors: [] });
  expect(result.modules.map(({ name }) => name)).toEqual(['hub', 'one', 'two', 'libs']);
  expect(result.warnings.map(({ details }) => details)).toEqual([
    { package: 'dates', modules: ['one', 'two'], wastedBytes: 5000, provider: 'libs' },
    { modules: ['one', 'two'], selectors: ['.button', '.leak'] },
  ]);
  expect(result.warnings[0].remedy).toBe('Add "pkg:dates" to modules.exports of libs.');
  expect(fs.readdirSync(project.path('one')).sort()).toEqual([
    'node_modules',
    'package.json',
    'src',
  ]);
});

test('validate fails on a stale build that hides an error, on damage and on bad options', async () => {
  project = new Project({
    ...prebuilt('shop', {}),
    ...module('hub', {
      options: { modules: { links: links('shop') } },
      files: { 'src/entry.client.ts': "import 'shop/routes';" },
    }),
  });
  const failure = (code, more = {}) => ({ code: 1, ok: false, errors: [{ code, ...more }] });
  await project.build('hub');
  const built = project.read('hub/dist/client/manifest.json');
  project.edit('hub/src/entry.client.ts', 'routes', 'rootes');
  expect(await validate()).toMatchObject(
    failure('MISSING_EXPORT', { file: 'src/entry.client.ts' }),
  );
  expect(project.read('hub/dist/client/manifest.json')).toBe(built);

  project.edit('hub/src/entry.client.ts', 'rootes', 'routes');
  project.write({ 'shop/dist/client/main.js': 'altered' });
  expect(await validate()).toMatchObject(failure('DAMAGED_ARTIFACT', { file: '../shop/dist' }));

  project.write({ 'hub/src/entry.node.ts': 'export default { modulse: {} };' });
  const { code, output } = await project.run('hub', ['validate']);
  expect(code).toBe(1);
  expect(output).toMatch(/Error \[UNKNOWN_OPTION\][\s\S]*Not valid: 1 error/);
});

test('inspect draws 40 modules on a page that needs nothing else', async ({ page }) => {
  project = new Project(wideSite(40));
  expect(await validate('--strict')).toMatchObject({ code: 1, ok: false, errors: [] });
  const { code, output } = await project.run('hub', ['inspect', '--out', 'report/site.html']);
  expect(code, output).toBe(0);
  expect(output).toMatch(/provides d3 7\.9\.0 +→ team-2, team-10, team-18, team-26, team-34/);

  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(project.path('hub/report/site.html')).href);
  expect(requests).toHaveLength(1);
  await expect(page.locator('#packages tr', { hasText: 'd3' })).toContainText(
    /7\.9\.0\s*npm-d3\s*team-2/,
  );
  await expect(page.locator('#sizes tr').nth(1)).toContainText(/npm-react\s*190\.0 kB/);
  await expect(page.locator('.warning').last()).toContainText('<img src=x>');

  const boxes = await page
    .locator('.node rect')
    .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
  expect(boxes).toHaveLength(40);
  const meet = (a, b) =>
    a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  expect(boxes.filter((a) => boxes.some((b) => a !== b && meet(a, b)))).toEqual([]);

  const implied = page.locator('.implied').first();
  await expect(implied).toHaveCSS('visibility', 'hidden');
  await page.locator('.node[href="#module-base"]').hover();
  await expect(implied).toHaveCSS('visibility', 'visible');
});

test('the dev server shows its composition', async ({ page }) => {
  project = new Project(wideSite(9));
  const server = await project.serve('hub', ['dev']);
  await page.goto(`${server.url}/__esmx/inspect`);
  await expect(page.locator('header')).toContainText('in development');
  await expect(page.locator('.node')).toHaveCount(9);
});

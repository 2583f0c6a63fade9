// The brotli bytes that Chromium fetches for a routed page, React or Vue included.
import { copyExample, importFromTests, launch, within } from '../lib/support.mjs';

const { scriptBytes, serveFive } = await importFromTests('real-libraries/five.ts');
const libraries = await importFromTests('real-libraries/site.ts');

const UNIT = 'kB of JavaScript';

const FIVES = {
  mui: { work: 'A page with five MUI components, shared', max: 1.2 },
  element: { work: 'A page with five Element Plus components, shared', max: 1.2 },
  large: { work: 'The same with its table, select, date picker and dialog' },
};

/** What a visitor with an empty cache has fetched once `visit` is done. */
async function fetched(browser, server, visit) {
  const page = await browser.newPage();
  await visit(page, server.url);
  const bytes = await scriptBytes(page);
  await page.close();
  await server.stop();
  return [bytes / 1000];
}

async function* fives(browser, project) {
  for (const [name, row] of Object.entries(FIVES)) {
    const measure = async (way) =>
      fetched(browser, await serveFive(project, name, way), libraries.open);
    const [ours, other] = [await measure('shared'), await measure('bundled')];
    yield { ...row, unit: UNIT, beside: 'the library bundled', ours, other };
  }
}

async function* lodash(browser, project) {
  const measure = async () => {
    await project.build('ssr-hub');
    const visit = (page, url) => page.goto(`${url}/react`, { waitUntil: 'networkidle' });
    return fetched(browser, await project.serve('ssr-hub'), visit);
  };
  const ours = await measure();
  project.edit('ssr-npm-lodash/src/entry.node.ts', "'pkg:lodash-es'", "$&, 'pkg:lodash'");
  project.edit('ssr-react/src/OrderList.tsx', 'lodash-es', 'lodash');
  const other = await measure();
  yield {
    work: "The example's /react, with lodash-es by the part",
    unit: UNIT,
    beside: 'CommonJS lodash, whole',
    ours,
    other,
  };
}

export default async function* () {
  const browser = await launch();
  try {
    yield* within(libraries.copyExample(), (project) => fives(browser, project));
    yield* within(copyExample(), (project) => lodash(browser, project));
  } finally {
    await browser.close();
  }
}

// Teams in repositories of their own join the shop. They share one store and one build of the hub.
import { test } from '../support/page.ts';
import { liveViteTests, VITE_NAMES, viteTests } from './create-vite.ts';
import { releaseShapes, SHAPE_NAMES, shapeTests } from './shapes.ts';
import { Shop } from './shop.ts';
import { liveTemplateTests, templateTests } from './template.ts';

test.describe.configure({ mode: 'serial', timeout: 2_400_000 });
test.use({ actionTimeout: 90_000 });

const shop = new Shop();
test.beforeAll(() => shop.open());
test.afterAll(() => shop.remove());

templateTests(shop);
viteTests(shop);

test.describe('once the hub links them', () => {
  const live = {};
  test.beforeAll(async () => {
    test.setTimeout(2_400_000);
    live.builds = await releaseShapes(shop);
    await shop.welcome(['blog', ...VITE_NAMES, ...SHAPE_NAMES]);
    live.url = (await shop.start()).url;
  });

  liveTemplateTests(shop, live);
  liveViteTests(shop, live);
  shapeTests(shop, live);
});

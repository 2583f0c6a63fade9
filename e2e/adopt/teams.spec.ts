// Teams in repositories of their own join the shop, with real installs.
import { test } from '../support/page.ts';
import { Shop } from './shop.ts';
import { templateTests } from './template.ts';

test.describe.configure({ mode: 'serial', timeout: 2_400_000 });

let shop;
test.beforeAll(async () => {
  shop = new Shop();
  await Promise.all([shop.pack(), shop.publish()]);
});
test.afterAll(() => shop.remove());

templateTests(() => shop);

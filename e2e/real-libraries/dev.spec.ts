import { expect } from '@playwright/test';
import { PAGES, sourceOf, VUETIFY } from './pages.ts';
import { counter, open, site, test } from './site.ts';
import { librariesSuite } from './suite.ts';

librariesSuite('dev');

for (const each of [...PAGES, VUETIFY]) {
  test(`${each.url} takes a hot update, and keeps its state and its styles`, async ({ page }) => {
    await open(page, each.url);
    await counter(page).click();
    site.project.edit(sourceOf(each), '</h1>', ', edited</h1>');
    await expect(page.locator('h1')).toContainText('edited');
    await expect(counter(page)).toHaveText(/Travellers: 2/i);
    await page.locator('h1').click();
    await expect(counter(page)).toHaveCSS('background-color', each.colour);
  });
}

test('a Tailwind class and a subpath that are new to the site arrive on a save', async ({
  page,
}) => {
  await open(page, '/react/tailwind');
  const file = 'react-pages/src/tailwind/Cabins.tsx';
  site.project.edit(file, '<h1>', '<h1 className="pl-[13px]">');
  await expect(page.locator('h1')).toHaveCSS('padding-left', '13px');

  const imported = `import Rating from '@mui/material/Rating';\n`;
  const source = site.project.read(file).replace('</h1>', '</h1><Rating value={4} readOnly />');
  site.project.write({ [file]: imported + source });
  await expect(page.getByRole('img', { name: '4 Stars' })).toBeVisible();
});

import fs from 'node:fs';
import path from 'node:path';
import { expect } from '@playwright/test';
import { serverSite } from '../server/site.ts';
import { test } from '../support/page.ts';
import { Project, REPO } from '../support/project.ts';

// The servers are the manual's own samples.
const manual = fs.readFileSync(path.join(REPO, 'docs/servers.md'), 'utf8');

for (const name of ['Express', 'Fastify', 'Koa', 'Hono']) {
  test(`a hub runs under ${name}`, async ({ page }) => {
    const [, sample] = new RegExp(`## ${name}\\n+\`\`\`ts\\n([^]*?)\`\`\``).exec(manual);
    const project = new Project({
      ...serverSite,
      'hub/src/server.ts': sample,
      'hub/src/entry.node.ts': "import { server } from './server';\nexport default { server };",
    });
    try {
      const { url } = await project.serve('hub', ['preview']);
      expect(await (await fetch(`${url}/api/hello`)).json()).toEqual({ hello: 'world' });
      expect((await fetch(`${url}/gone`)).status).toBe(410);
      expect((await fetch(`${url}/hub/nothing.js`)).status).toBe(404);
      await page.goto(`${url}/stream`, { waitUntil: 'commit' });
      await page.waitForFunction(() => window.started);
      await fetch(`${url}/release`);
      await expect(page.locator('#lazy')).toHaveCSS('color', 'rgb(4, 5, 6)');
      await page.close();
    } finally {
      await project.remove();
    }
  });
}

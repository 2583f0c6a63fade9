import { expect } from '@playwright/test';
import { request } from '../support/request.ts';
import { site, test } from './site.ts';
import { exampleSuite } from './suite.ts';

exampleSuite('dev');

test('the API refuses a foreign Host, as the pages do', async () => {
  for (const path of ['/vue2', '/api/plants']) {
    expect((await request(site.server.url, path)).status).toBe(200);
    expect((await request(site.server.url, path, { host: 'elsewhere.invalid' })).status).toBe(403);
  }
});

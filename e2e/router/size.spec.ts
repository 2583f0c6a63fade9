import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { bundleLibrary } from './bundle.ts';

async function measure(name, vue2 = false) {
  const code = readFileSync(join(await bundleLibrary(name, vue2), 'main.mjs'), 'utf8');
  const bytes = gzipSync(code, { level: 9 }).length;
  console.log(`${name}${vue2 ? ' on Vue 2' : ''}: ${bytes} bytes`);
  return { code, kilobytes: bytes / 1024 };
}

const limits = [
  { name: 'router', limit: 17 },
  { name: 'router-react', limit: 2.5 },
  { name: 'router-vue', limit: 2.5 },
  { name: 'router-vue', limit: 2.5, vue2: true },
];

for (const { name, limit, vue2 } of limits) {
  test(`@esmx/${name}${vue2 ? ' on Vue 2' : ''} is within ${limit} KB, without layers or server code`, async () => {
    const { code, kilobytes } = await measure(name, vue2);
    expect(code).not.toMatch(/node:|server-renderer|react-dom\/server|aria-modal/);
    expect(kilobytes).toBeLessThanOrEqual(limit);
  });
}

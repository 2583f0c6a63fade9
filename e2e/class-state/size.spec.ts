import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from '@playwright/test';
import { bundle } from '../support/bundle.ts';

const BUDGETS = { '': 3072, '/react': 500, '/vue': 600 };

for (const [subpath, budget] of Object.entries(BUDGETS)) {
  test(`@esmx/class-state${subpath} is at most ${budget} bytes gzipped`, async () => {
    const path = test.info().outputPath();
    const files = await bundle({
      mode: 'production',
      entry: `@esmx/class-state${subpath}`,
      // As providers share them: a binding that reached the core by another path would grow.
      externals: subpath ? ['@esmx/class-state', 'react', 'vue'] : [],
      output: { path },
    });
    const size = gzipSync(await readFile(join(path, 'main.mjs')), { level: 9 }).length;
    console.log(`@esmx/class-state${subpath}: ${size} bytes`);
    expect(size).toBeLessThanOrEqual(budget);
    expect(files.filter((file) => file.endsWith('request.js'))).toEqual([]);
  });
}

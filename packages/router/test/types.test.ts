import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

test('params and loader data are typed, in the router and both adapters', () => {
  const options = '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --types node';
  const { stdout, status } = spawnSync(
    process.execPath,
    [path('../../../node_modules/typescript/bin/tsc'), ...options.split(' '), path('typed.ts')],
    { encoding: 'utf8' },
  );
  expect([stdout, status]).toEqual(['', 0]);
});

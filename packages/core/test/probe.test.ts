import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { reachOf } from '../src/project/probe.ts';

const root = fs.mkdtempSync(path.join(os.tmpdir(), 'esmx-probe-'));
fs.mkdirSync(path.join(root, 'src'));
afterAll(() => fs.rmSync(root, { recursive: true }));

const devApp = (options, before = '') =>
  `export default { async devApp(esmx) { ${before};
    return (await import('@esmx/rspack-react')).createRspackReactApp(esmx, ${options}); } };`;

test.each([
  ['never', `import type { A } from 'a'; export default { types: false } satisfies A; // end`],
  ['never', `export default { server: () => process.cwd(), packs: { enable: true } };`],
  ['never', devApp('undefined')],
  ['never', devApp('{ devBuild: false }')],
  ['when-built', devApp(`{ sassLoader: { sassOptions: { loadPaths: ['styles'] } } }`)],
  ['when-built', devApp('{ config() {} }')],
  ['when-built', devApp('{ minimize: esmx.isProd }')],
  ['when-built', devApp('{}', `await import('dotenv/config')`)],
  ['when-built', devApp('{}', `try { process.env.PROBED = '1' } catch {}`)],
  ['when-built', `export default { devApp: () => ({}) };`],
  ['when-built', `export default { postBuild() {} };`],
  ['when-built', `export default { packs: { onAfter() {} } };`],
  ['when-loaded', `import 'dotenv/config'; export default {};`],
  ['when-loaded', `import { links } from './links'; export default { modules: { links } };`],
  ['when-loaded', `process.env.PROBED = '1'; export default {};`],
  ['when-loaded', `export default { isProd: typeof process === 'object' };`],
  ['when-loaded', `export default { isProd: !globalThis.process?.env.DEV };`],
  ['when-loaded', `export default { isProd: !import.meta.env.DEV };`],
  ['when-loaded', `(async () => { await 0; process.env.PROBED = '1'; })(); export default {};`],
  ['when-loaded', `export default {`],
  ['when-loaded', `export const other = {};`],
])(
  '%s: %s',
  async (reach, source) => {
    fs.writeFileSync(path.join(root, 'src/entry.node.ts'), source);
    // Vitest would take the refusal in a stray promise for a failure of the test.
    const listeners = process.listeners('unhandledRejection');
    process.removeAllListeners('unhandledRejection');
    const found = await reachOf(root).finally(() => {
      for (const listener of listeners) process.on('unhandledRejection', listener);
    });
    expect([found, process.env.PROBED]).toEqual([reach, undefined]);
  },
  60_000,
);

#!/usr/bin/env node
// The root package's command. It makes sites, and hands the other commands to the installed core,
// whose own `esmx` it may be standing in front of.
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

function installedCore() {
  try {
    return pathToFileURL(createRequire(path.resolve('package.json')).resolve('@esmx/core/cli'))
      .href;
  } catch {
    return undefined;
  }
}

const argv = process.argv.slice(2);
const core = ['create', 'adopt', 'add', 'upgrade'].includes(argv[0]) ? undefined : installedCore();
if (core) await (await import(core)).run(argv);
else {
  const { run } = await import('../packages/create-esmx/dist/index.js');
  await run(argv, { tarballs: fileURLToPath(new URL('../tarballs', import.meta.url)) });
}

import { ON_OWN_ORIGIN } from '@esmx/core/builder';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { expectApplied, scriptsWith } from '../patches.ts';
import type { Feature } from '../target.ts';

/** How Rspack writes the URL of a worker's script. */
const WORKER_URL = /(?<=Worker\()new URL\(\/\* worker import \*\/.*?, __webpack_require__\.b\)/g;

/** A worker that starts from one of the build's chunks, in whatever form. */
const ANY_WORKER = /Worker\(\s*new URL\((?:\/\*.*?\*\/|\s)*__\w+\.p \+ __\w+\.u\(/g;

function wrapWorkerUrls(compilation: Compilation): void {
  for (const { name, source } of scriptsWith(compilation, 'Worker(')) {
    const code = source.source().toString();
    const found = [...code.matchAll(WORKER_URL)];
    expectApplied(
      compilation,
      'workers on a CDN',
      found.length >= (code.match(ANY_WORKER)?.length ?? 0),
    );
    if (found.length === 0) continue;
    const changed = new rspack.sources.ReplaceSource(source);
    for (const { index, 0: url } of found) {
      changed.insert(index, `${ON_OWN_ORIGIN}(`);
      changed.insert(index + url.length, ')');
    }
    compilation.updateAsset(name, changed);
  }
}

/** Lets a worker run when its script is on a CDN. */
export const workers: Feature = (config) => {
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.thisCompilation.tap('esmx-workers', (compilation) => {
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
      compilation.hooks.processAssets.tap({ name: 'esmx-workers', stage }, () =>
        wrapWorkerUrls(compilation),
      );
    });
  });
};

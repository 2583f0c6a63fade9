import { isAbsolute, parse } from 'node:path';
import { FROM_SERVER, MEDIA } from '@esmx/core/builder';
import type { Compiler, PathData, RuleSetRule } from '@rspack/core';
import { expectApplied, runtimeOf } from '../patches.ts';
import { type Feature, ownFile, type Target } from '../target.ts';
import { givingWay } from '../users-rules.ts';

const AS_FILE = /[?&](raw|url|inline)\b/;

/** Hosts disagree on all but the plainest names: S3, for one, reads `+` as a space. */
function filename({ filename: source = '' }: PathData): string {
  const { name, ext } = parse(source.replace(/\?.*/, ''));
  const plain = (text: string): string => text.replace(/[^\w.-]+/g, '_');
  return `assets/${plain(name)}.[contenthash:10]${plain(ext)}`;
}

/** For a file that a user's loaders get, when their rule does not say what they make of it. */
function asWanted(wanted: 'script' | 'file'): RuleSetRule {
  const loader = ownFile('loaders/script-or-file.js');
  const type = wanted === 'script' ? 'javascript/auto' : undefined;
  return { enforce: 'post', loader, options: { wanted }, type };
}

/** Images, fonts and the like, with one URL on both sides so that hydration finds no difference. */
export const assets: Feature = (config, target) => {
  const { env } = target;
  const shown = {
    type: 'asset/resource',
    generator: { filename, ...(env === 'server' && { outputPath: FROM_SERVER }) },
  };
  config.output.assetModuleFilename = filename;
  config.output.publicPath = env === 'client' ? 'auto' : '';
  const media = givingWay({ test: MEDIA, oneOf: [shown] }, ({ type, enforce }) =>
    type || enforce ? undefined : { oneOf: [{ dependency: 'url', ...shown }, asWanted('script')] },
  );
  const asFile = givingWay({ test: MEDIA, oneOf: [] }, ({ type, enforce }) => {
    const uses = [{ dependency: 'url' }, { resourceQuery: AS_FILE }];
    const oneOf = uses.map((use) => ({ ...use, ...asWanted('file') }));
    return type || enforce ? undefined : { oneOf };
  });
  config.module.rules.push(asFile, {
    oneOf: [
      { resourceQuery: /[?&]raw\b/, type: 'asset/source' },
      { resourceQuery: /[?&]inline\b/, type: 'asset/inline' },
      { resourceQuery: /[?&]url\b/, ...shown },
      media,
      // Any other `new URL('./file', import.meta.url)` in server code is the server's own file.
      env === 'server' && {
        dependency: 'url',
        include: isAbsolute,
        type: 'asset/resource',
        generator: { publicPath: './' },
      },
    ],
  });
  const { parser } = config.module;
  if (parser?.javascript) {
    Object.assign(parser.javascript, { url: 'relative' }, env === 'server' && { worker: false });
  }
  config.plugins.push((compiler: Compiler) => replaceRuntime(compiler, target));
};

function replaceRuntime(compiler: Compiler, { side, env }: Target): void {
  const { publicPath, relativeUrl, scriptNonce } = compiler.rspack.RuntimeGlobals;
  const sources: Record<string, (original: string) => string> =
    env === 'client'
      ? {
          // Root-relative, as the server writes it. A worker has no document.
          auto_public_path: () => `{
const folder = new URL(import.meta.url.replace(/[^/]*$/, ''));
${publicPath} = folder.origin === location.origin ? folder.pathname : folder.href;
${scriptNonce} = self.document?.querySelector('[nonce]')?.nonce;
}`,
        }
      : {
          public_path: () => `${publicPath} = ${side.folderUrl};`,
          relative_url: (original) => `${original}
{
const Public = ${relativeUrl};
${relativeUrl} = function (url) {
  return url.startsWith('./') ? new URL(url, import.meta.url) : new Public(url);
};
}`,
        };
  compiler.hooks.thisCompilation.tap('esmx-assets', (compilation) => {
    const stage = compiler.rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
    compilation.hooks.processAssets.tap({ name: 'esmx-assets', stage }, () => {
      // A config hook may have chosen a public path of its own for the browser.
      if (env === 'client' && compiler.options.output.publicPath !== 'auto') return;
      const code = runtimeOf(compilation);
      const patched =
        env === 'client'
          ? [[publicPath, 'auto_public_path']]
          : [
              [publicPath, 'public_path'],
              [relativeUrl, 'relative_url'],
            ];
      for (const [member, name = ''] of patched) {
        const ours = sources[name]?.('').trim() ?? '';
        expectApplied(
          compilation,
          'asset URLs',
          !code.includes(`${member} =`) || code.includes(ours),
        );
      }
    });
    compilation.hooks.runtimeModule.tap('esmx-assets', (module) => {
      const replace = sources[module.name];
      if (!replace || !module.source) return;
      module.source.source = Buffer.from(replace(module.source.source.toString()));
    });
  });
}

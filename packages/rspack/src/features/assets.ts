import { isAbsolute } from 'node:path';
import type { Compiler } from '@rspack/core';
import type { Feature, Target } from '../target.ts';

const MEDIA =
  /\.(png|jpe?g|gif|svg|webp|avif|ico|bmp|woff2?|[ot]tf|eot|mp[34]|webm|ogg|wav|flac|vtt|pdf|webmanifest)$/i;

/** The server build writes public files into the client's folder, under this prefix. */
export const FROM_SERVER = '../client/';

/** Images, fonts and the like, with one URL on both sides so that hydration finds no difference. */
export const assets: Feature = (config, target) => {
  const { env } = target;
  const filename = 'assets/[name].[contenthash:10][ext]';
  const shown = {
    type: 'asset/resource',
    generator: { filename, ...(env === 'server' && { outputPath: FROM_SERVER }) },
  };
  config.output.assetModuleFilename = filename;
  config.output.publicPath = env === 'client' ? 'auto' : '';
  config.module.rules.push({
    oneOf: [
      { resourceQuery: /[?&]raw\b/, type: 'asset/source' },
      { resourceQuery: /[?&]inline\b/, type: 'asset/inline' },
      { resourceQuery: /[?&]url\b/, ...shown },
      { test: MEDIA, ...shown },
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

function replaceRuntime(compiler: Compiler, { esmx, plan, env }: Target): void {
  const { publicPath, relativeUrl, scriptNonce } = compiler.rspack.RuntimeGlobals;
  const prefix = JSON.stringify(`${plan.manifest.basePlaceholder ?? ''}/${esmx.name}/`);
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
          public_path: () => `${publicPath} = ${prefix};`,
          relative_url: (original) => `${original}
{
const Public = ${relativeUrl};
${relativeUrl} = function (url) {
  return url.startsWith('./') ? new URL(url, import.meta.url) : new Public(url);
};
}`,
        };
  compiler.hooks.thisCompilation.tap('esmx-assets', (compilation) => {
    compilation.hooks.runtimeModule.tap('esmx-assets', (module) => {
      const replace = sources[module.name];
      if (!replace || !module.source) return;
      module.source.source = Buffer.from(replace(module.source.source.toString()));
    });
  });
}

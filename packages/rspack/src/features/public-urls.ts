import { existsSync } from 'node:fs';
import path from 'node:path';
import { MEDIA, publicFolder, publicMatcher } from '@esmx/core/builder';
import type { Compiler, ExternalItemFunctionData } from '@rspack/core';
import { rewritingOwnScripts } from '../own-scripts.ts';
import type { Feature } from '../target.ts';
import { askFirst } from './externals.ts';

/** The kinds of external that leave a URL in a stylesheet as it is given. */
const IN_STYLES: Record<string, string> = { url: 'asset', 'css-import': 'css-import' };

/** CommonJS, so that `require` gives the URL as it does for any other image. */
function moduleOf(code: string): string {
  return `data:application/node,${encodeURIComponent(`module.exports = ${code}`)}`;
}

/**
 * Root-relative URLs. One that names a file of `public/` leads to where that is served. Any other
 * is the site's own business, unless it is the path of a source file.
 */
export const publicUrls: Feature = (config, { esmx, plan, side }) => {
  const { publicFiles } = plan.conventions;
  const folder = publicFolder(esmx.root);
  const match = publicMatcher(publicFiles);
  const isRootRelative = (request: string): boolean => /^\/(?!\/)[^!]*$/.test(request);
  const isSource = (request: string): boolean =>
    ['', esmx.root].some((root) => existsSync(root + request.replace(/[?#].*/, '')));

  const inStyles = async ({ request = '', dependencyType = '' }: ExternalItemFunctionData) => {
    const type = IN_STYLES[dependencyType];
    if (!type || !isRootRelative(request)) return undefined;
    // A stylesheet lies in the module's own folder, wherever that is served.
    const found = match(request);
    if (found) return `${type} ./${found.url}`;
    return isSource(request) ? undefined : `${type} ${request}`;
  };
  askFirst(config, inStyles);

  const imported = (request: string): string => {
    const found = match(request);
    const isUrl = MEDIA.test(request) || request.endsWith('?url');
    if (!found) return isUrl && !isSource(request) ? moduleOf(JSON.stringify(request)) : request;
    if (!isUrl) return path.join(folder, found.name) + (/\?.*/.exec(request)?.[0] ?? '');
    return moduleOf(`__webpack_public_path__ + ${JSON.stringify(found.url.replace(/\?url$/, ''))}`);
  };
  config.resolve.roots = [esmx.root];
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.normalModuleFactory.tap('esmx-public-urls', (factory) => {
      factory.hooks.resolve.tap('esmx-public-urls', (data) => {
        if (isRootRelative(data.request)) data.request = imported(data.request);
      });
    });
  });

  if (publicFiles.length === 0) return;
  const rewrite = (code: string): string => side.withPublicUrls(code, '__webpack_public_path__');
  config.module.rules.push(rewritingOwnScripts(esmx.root, 'public-urls', rewrite));
};

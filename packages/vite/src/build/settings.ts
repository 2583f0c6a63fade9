import path from 'node:path';
import type { BuildSide } from '@esmx/core/builder';
import type { BuildEnvironmentOptions, Plugin, RenderBuiltAssetUrl, Rolldown } from 'vite';
import type { Linker } from '../linker.ts';
import { ENVIRONMENTS } from '../plugins/environment.ts';

/** Hosts disagree on all but the plainest names: S3, for one, reads `+` as a space. */
function sanitizeFileName(name: string): string {
  return name.replace(/[^\w./-]+/g, '_');
}

/** Scripts and stylesheets all lie in the module's own folder, which is how they find its URL. */
function fileNames(script: string): Rolldown.OutputOptions {
  return {
    entryFileNames: script,
    chunkFileNames: script,
    assetFileNames: ({ names: [name = ''] }) =>
      `${name.endsWith('.css') ? '' : 'assets/'}[name].[hash:10][extname]`,
    hashCharacters: 'hex',
    sanitizeFileName,
  };
}

/** One URL on both sides, so that hydration finds no difference. */
function urlsOf(side: BuildSide): RenderBuiltAssetUrl {
  return (name, { hostType, hostId, type }) => {
    const isLoadedByUrl = type === 'asset' && /\.(js|css)$/.test(name) && side.env === 'client';
    if (hostType === 'css' && type === 'public') return `./${name}`;
    if (hostType !== 'js' || isLoadedByUrl || hostId.startsWith('worker-'))
      return { relative: true };
    return { runtime: `${side.folderUrl} + ${JSON.stringify(encodeURI(name))}` };
  };
}

/** As the Rspack builder names sources, and with nothing of the machine that built. */
function sourceUrlOf({ module }: BuildSide): (source: string, map: string) => string {
  return (source, map) => {
    const file = path.relative(module.root, path.resolve(path.dirname(map), source));
    return `esmx:///${path.posix.join(module.name, ...file.split(path.sep))}`;
  };
}

function buildOptions(
  { side, vue }: Linker,
  user: BuildEnvironmentOptions,
): BuildEnvironmentOptions {
  const { plan, env, module } = side;
  const isClient = env === 'client';
  const { input: _, output: given, ...rolldown } = user.rolldownOptions ?? {};
  const output: Rolldown.OutputOptions = {
    ...[given].flat()[0],
    ...fileNames(`[name].[hash:10].${isClient ? 'js' : 'mjs'}`),
    format: 'es',
    ...(!isClient && { sourcemapExcludeSources: true, banner: vue?.serverBanner || undefined }),
    ...(isClient && { sourcemapPathTransform: sourceUrlOf(side) }),
  };
  const isDev = plan.mode !== 'production';
  return {
    ...user,
    outDir: path.join(plan.outDir, env),
    ...{ write: true, watch: null, lib: false, emptyOutDir: false, copyPublicDir: false },
    ...{ manifest: false, ssrManifest: false, reportCompressedSize: false, chunkImportMap: false },
    ...{
      cssCodeSplit: true,
      emitAssets: true,
      ssrEmitAssets: true,
      modulePreload: { polyfill: false },
    },
    // A shared package is as large as it is.
    ...(side.packages.length > 0 && { chunkSizeWarningLimit: Number.POSITIVE_INFINITY }),
    // A client's map is not public, so no script names it.
    sourcemap: isClient ? Boolean(user.sourcemap ?? (!isDev && side.hasOwnCode)) && 'hidden' : true,
    ...(isClient ? isDev && { minify: false } : { minify: false, target: 'node20.19' }),
    rollupOptions: undefined,
    // `cwd` keeps the bytes the same from any folder.
    rolldownOptions: {
      ...rolldown,
      cwd: module.root,
      // Many builds run at once, so their timings say little.
      checks: { bundlerTimings: false, ...rolldown.checks },
      input: {},
      preserveEntrySignatures: 'strict',
      output,
    },
  };
}

/** What linking depends on. It comes last, over the config's own settings and its plugins'. */
export function buildSettings(linker: Linker): Plugin {
  const { side } = linker;
  return {
    name: 'esmx:build-settings',
    enforce: 'post',
    config: {
      order: 'post',
      handler(config) {
        config.base = './';
        config.builder = undefined;
        config.experimental = { ...config.experimental, renderBuiltUrl: urlsOf(side) };
        config.build = buildOptions(linker, config.build ?? {});
        const output = fileNames('worker-[name].[hash:10].js');
        config.worker = {
          ...config.worker,
          rolldownOptions: { ...config.worker?.rolldownOptions, output },
        };
      },
    },
    configEnvironment: {
      order: 'post',
      handler(name, options) {
        if (name === ENVIRONMENTS[side.env])
          options.build = buildOptions(linker, options.build ?? {});
      },
    },
  };
}

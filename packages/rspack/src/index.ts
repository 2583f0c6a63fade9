export type { BuildTarget } from '@esmx/core/builder';
export { rspack } from '@rspack/core';
export { createRspackApp, createRspackHtmlApp } from './app.ts';
export type { RspackAppOptions, RspackConfig, RspackConfigContext } from './options.ts';

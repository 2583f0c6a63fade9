import { MAPS_FOLDER } from '@esmx/core/builder';
import { rspack } from '@rspack/core';
import type { Feature } from '../target.ts';

/**
 * Source maps of the browser's scripts, for an error tracker. They lie outside the client's folder,
 * and no script names them. It comes after the `config` hook, and gives way to a `devtool` set there.
 */
export const privateMaps: Feature = (config, { side }) => {
  if (config.devtool !== undefined) return;
  config.devtool = false;
  if (!side.hasOwnCode) return;
  const nameOf = config.output.devtoolModuleFilenameTemplate;
  config.plugins.push(
    new rspack.SourceMapDevToolPlugin({
      test: /\.js$/,
      filename: `../${MAPS_FOLDER}/[file].map`,
      append: false,
      moduleFilenameTemplate: nameOf,
      // For the blocks of a Vue component, which share a file.
      fallbackModuleFilenameTemplate:
        typeof nameOf === 'function' ? (info) => `${nameOf(info)}?${info.hash}` : undefined,
    }),
  );
};

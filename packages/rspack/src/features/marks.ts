import type { MarksOptions } from '../loaders/marks.ts';
import { type Feature, isOwnSource, ownFile, sourceName } from '../target.ts';

/** Server code reports what it uses, so that each page gets exactly its own files. */
export const marks: Feature = (config, { esmx }) => {
  const options: MarksOptions = { module: esmx.name, root: esmx.root };
  config.module.rules.push({
    enforce: 'post',
    test: /\.([cm]?[jt]sx?|vue)$/,
    include: (file: string) => isOwnSource(sourceName(esmx.root, file)),
    resourceQuery: { not: /[?&](raw|url|inline|type=style)\b/ },
    dependency: { not: 'url' },
    loader: ownFile('loaders/marks.js'),
    options,
  });
};

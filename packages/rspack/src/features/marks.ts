import type { MarksOptions } from '../loaders/marks.ts';
import { onOwnScripts } from '../own-scripts.ts';
import type { Feature } from '../target.ts';

/** Server code reports what it uses, so that each page gets exactly its own files. */
export const marks: Feature = (config, { esmx }) => {
  const options: MarksOptions = { module: esmx.name, root: esmx.root };
  config.module.rules.push(onOwnScripts(esmx.root, 'marks', options));
};

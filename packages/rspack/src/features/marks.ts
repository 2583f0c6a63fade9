import { rewritingOwnScripts } from '../own-scripts.ts';
import type { Feature } from '../target.ts';

/** Server code reports what it uses, so that each page gets exactly its own files. */
export const marks: Feature = (config, { esmx, side }) => {
  config.module.rules.push(
    rewritingOwnScripts(esmx.root, 'marks', (code, file) => side.withMarks(code, file)),
  );
};

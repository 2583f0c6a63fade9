import path from 'node:path';
import type { Esmx } from '@esmx/core';
import { type BuildPlan, isOwnSource, sourceName } from '@esmx/core/builder';
import type { ViteAppOptions } from './options.ts';

/** One build of a module, of which each side is a part. */
export interface Job {
  esmx: Esmx;
  options: ViteAppOptions;
  plan: BuildPlan;
}

/** The file behind a module's id, or nothing for generated code and for what was left out. */
export function fileOf(id: string | null | undefined): string | undefined {
  return id && path.isAbsolute(id) && !id.includes('\0')
    ? path.normalize(id.replace(/\?.*$/, ''))
    : undefined;
}

/** What Vite gives as a URL, a text or a stylesheet is no script, whatever its file is. */
export const NO_SCRIPT =
  /[?&](raw|url|inline|type=style|(shared)?worker)\b|\.(css|less|s[ac]ss|styl(us)?|p(ost)?css|sss|json)(\?|$)/;

/** The file of one of the module's own scripts. A plugin may have made it of any kind of file. */
export function ownScriptOf(id: string, root: string): string | undefined {
  const file = fileOf(id);
  return file && !NO_SCRIPT.test(id) && isOwnSource(sourceName(root, file)) ? file : undefined;
}

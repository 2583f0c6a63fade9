import { read } from '../repo/files.ts';

/** The sample of the manual whose first line names this file. */
export function recipe(file) {
  const [, code] = read('docs/libraries.md').split(`\n// ${file}\n`);
  return code.slice(0, code.indexOf('\n```'));
}

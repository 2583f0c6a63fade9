import { read } from '../repo/files.ts';

/** The sample of the manual whose first line names this file. */
export function recipe(file, page = 'docs/libraries.md') {
  const [, code] = read(page).split(`\n// ${file}\n`);
  return code.slice(0, code.indexOf('\n```'));
}

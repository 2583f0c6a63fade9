import { existsSync } from 'node:fs';

/**
 * Makes a module's folder the working directory, as its options and plugins expect. It returns the
 * environment as it is before they run, for the modules that it links.
 */
export function enter(root: string): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // Loading the options says in better words that there is no such folder.
  if (root !== process.cwd() && existsSync(root)) {
    process.chdir(root);
    process.env.PWD = root;
  }
  return env;
}

import fs from 'node:fs';
import path from 'node:path';
import { REPO } from '../support/project.ts';

/** The files under a folder of the repository, by path from its root. */
export function filesIn(folder, pattern) {
  return fs
    .readdirSync(path.join(REPO, folder), { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((name) => pattern.test(name));
}

export const read = (file) => fs.readFileSync(path.join(REPO, file), 'utf8');

export const PACKAGES = fs.readdirSync(path.join(REPO, 'packages'));
export const sourcesOf = (name) => filesIn(`packages/${name}/src`, /\.tsx?$/);

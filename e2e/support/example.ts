import fs from 'node:fs';
import path from 'node:path';
import { Project, REPO } from './project.ts';

const FOLDER = 'examples/super-app';

export const EXAMPLE = path.join(REPO, FOLDER);

export const EXAMPLE_MODULES = fs.readdirSync(EXAMPLE).filter((name) => name.startsWith('ssr-'));

/**
 * A copy of the example to edit and rebuild, as in `project.build('ssr-hub')`. It has no `dist`
 * unless `built` is set, which brings along those of the example as it was last built.
 */
export function copyExample({ built = false, repo = REPO } = {}) {
  const example = path.join(repo, FOLDER);
  const project = new Project({}, 'example-', repo);
  const leftOut = built ? /^(node_modules|\.dist-.*)$/ : /^(node_modules|\.dist-.*|dist)$/;
  fs.cpSync(example, project.root, {
    recursive: true,
    preserveTimestamps: true,
    filter: (source) => !leftOut.test(path.basename(source)),
  });
  for (const name of EXAMPLE_MODULES) {
    // As in a workspace: the copied siblings are hoisted, and Vue 2 is nested.
    project.write({ [`node_modules/${name}`]: { symlink: project.path(name) } });
    const nested = path.join(example, name, 'node_modules');
    for (const entry of fs.existsSync(nested) ? fs.readdirSync(nested) : []) {
      // A build writes the last two, so the copy must have its own.
      if (/^(\.|ssr-|@types$|esmx-types$)/.test(entry)) continue;
      project.write({ [`${name}/node_modules/${entry}`]: { symlink: path.join(nested, entry) } });
    }
  }
  return project;
}

import fs from 'node:fs';

/** Removes all that earlier builds left in a project's modules. */
export function makeCold(project) {
  for (const name of fs.readdirSync(project.root)) {
    if (!fs.existsSync(project.path(name, 'package.json'))) continue;
    for (const left of ['dist', 'node_modules/.cache']) {
      fs.rmSync(project.path(name, left), { recursive: true, force: true });
    }
  }
}

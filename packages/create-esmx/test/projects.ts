// Projects as people write them, down to what `esmx adopt` reads.
import fs from 'node:fs';
import path from 'node:path';
import { at, esmx, read } from './folder.ts';

export const REACT = { vite: '^8.0.0', react: '^19.0.0', 'react-dom': '^19.0.0' };
export const VUE = { vite: '^8.0.0', vue: '^3.4.0' };
export const VUE2 = { vite: '^4.0.0', vue: '^2.6.14' };
export const CRA = { 'react-scripts': '5.0.1', react: '^18.2.0', 'react-dom': '^18.2.0' };

export const page = (entry, id = 'root', head = '') =>
  `<!doctype html><html lang="en"><head><meta charset="UTF-8">${head}</head><body>\n<div id="${id}"></div>\n<script type="module" src="/${entry}"></script></body></html>`;

export function write(files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(at('app', name)), { recursive: true });
    fs.writeFileSync(at('app', name), content);
  }
}

/** The first of `files` is the entry. */
export function project(dependencies, files, pkg = {}) {
  const [entry] = Object.keys(files);
  write({
    'package.json': `${JSON.stringify({ name: 'app', dependencies, ...pkg }, null, 2)}\n`,
    [dependencies.vite ? 'index.html' : 'public/index.html']: page(
      entry,
      dependencies.vue && 'app',
    ),
    ...files,
  });
}

/** Gives what the command said, the lines of its list, and the remote's file less its comment. */
export async function adopt(dependencies, files, pkg) {
  project(dependencies, files, pkg);
  const said = await esmx('adopt', 'app');
  const notes = [...said.matchAll(/^ {2}- (?!dist )(.*)/gm)].map(([, line]) => line);
  const file = /\S+\.remote\.\w+/.exec(said)?.[0];
  return {
    said,
    notes,
    code: file && read(`app/${file}`).replace(/^\/\/ \S+ for the site.*\n/m, ''),
  };
}

/** Every file of the project, by name. */
export function contents() {
  const names = fs
    .readdirSync(at('app'), { recursive: true })
    .filter((name) => fs.statSync(at('app', name)).isFile());
  return Object.fromEntries(
    names.map((name) => [name, fs.readFileSync(at('app', name), 'latin1')]),
  );
}

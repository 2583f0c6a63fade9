import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { refuse } from '../diagnostics.ts';
import { checkNew, type Files, writeNew } from '../files.ts';
import { quote } from '../templates/module.ts';
import { type Home, wayToGoLive } from '../templates/remote.ts';
import { VENDOR } from '../vendor.ts';
import { noteFindings, noteRootStyles, readScripts } from './findings.ts';
import { additionsTo, noteOutput, packageWith, supplyOf } from './install.ts';
import { optionFiles } from './options.ts';
import { readPage } from './page.ts';
import { type Adoptee, findScript, openAdoptee } from './project.ts';
import { HUB_ID } from './react.ts';
import { translateEntry } from './remote.ts';
import { compilerOption, readSettings } from './settings.ts';
import type { Note } from './startup.ts';
import { readText } from './text.ts';

export interface AdoptOptions {
  home: Home | undefined;
  tarballs: string | undefined;
  dryRun: boolean;
}

/** All that adopting does, worked out before anything is written. */
interface Plan {
  /** The new files that are for reading, and the others. */
  sources: Files;
  others: Files;
  additions: ReturnType<typeof additionsTo>;
  notes: string[];
}

const UNDO_ROOT_STYLES = `/* Keeps the app's rules for #${HUB_ID} off the hub's element, which has that id too. */
#${HUB_ID}#${HUB_ID}:not([data-esmx-app] *) {
  all: revert;
}
`;

const TITLES = { react: 'React', vue3: 'Vue 3', vue2: 'Vue 2' };

/** The project's own type check reads the new files too, and the oldest resolution cannot see our types. */
function seesOurTypes({ root, tool }: Adoptee): boolean {
  const resolution = compilerOption(root, 'moduleResolution', 'tsconfig.json');
  return tool === 'Vite' && !/^node(10)?$/i.test(resolution ?? '');
}

function plan(app: Adoptee, { home, tarballs }: AdoptOptions): Plan {
  const { root } = app;
  const notes: string[] = [];
  const note: Note = (place, text) => notes.push(`${place} ${text}`);
  const html = app.tool === 'Vite' ? 'index.html' : 'public/index.html';
  if (!existsSync(path.join(root, html))) throw refuse.cannotAdopt(`It has no ${html}.`);
  const page = readPage(html, readText(root, html).content, note);
  const scripts = readScripts(root, note);
  const { main, file, code } = translateEntry(app, page, scripts, note);
  noteFindings(app, scripts, main, note);
  const undoing = noteRootStyles(root, note) ? file.replace(/\.\w+$/, '.css') : undefined;
  const settings = readSettings(app, scripts, note);
  const supply = supplyOf(root, tarballs, note);
  noteOutput(app, note);

  const isTypeScript = /\.m?tsx?$/.test(main);
  const typed = isTypeScript && seesOurTypes(app);
  const top = `// ${path.basename(main)} for the site: the same app, which the hub mounts. Keep the two in step.\n`;
  const styles = undoing ? `import ${quote(`./${path.basename(undoing)}`)};\n` : '';
  const sources = {
    ...optionFiles(app, { remote: file, title: page.title, home, settings, typed }),
    [file]: `${isTypeScript && !typed ? '// @ts-nocheck\n' : ''}${top}${styles}${code}`,
    ...(undoing && { [undoing]: UNDO_ROOT_STYLES }),
  };
  return {
    sources,
    others: supply.files,
    additions: additionsTo(app, supply, settings, home),
    notes,
  };
}

const section = (title: string, lines: string[]): string[] =>
  lines.length > 0
    ? [
        `${title}\n\n${lines
          .join('\n')
          .replace(/^(?=.)/gm, '  ')
          .trimEnd()}`,
      ]
    : [];

function report(
  app: Adoptee,
  { sources, others, additions, notes }: Plan,
  { home, dryRun }: AdoptOptions,
): string {
  const { name, tool, framework, router } = app;
  const added = Object.keys({ ...sources, ...others }).map((file) =>
    file.startsWith(VENDOR) ? `${VENDOR}/` : file,
  );
  const fields = Object.entries(additions).flatMap(([field, all]) =>
    Object.keys(all).length > 0 ? `${field}: ${Object.keys(all).join(', ')}` : [],
  );
  const dev = home ? 'npm run esmx:dev' : "npx esmx dev --hub <the hub's folder>";
  return [
    `${name} is a ${tool} project on ${TITLES[framework]}, with ${router ?? 'no router'}.`,
    ...section(dryRun ? 'Would add:' : 'Added:', [...new Set(added)]),
    ...section(`${dryRun ? 'Would add' : 'Added'} to package.json:`, fields),
    ...(dryRun
      ? Object.entries(sources).flatMap(([file, code]) => section(`${file}:`, [String(code)]))
      : []),
    ...section(
      'Not carried over, or to check:',
      notes.map((each) => `- ${each.replaceAll('\n', '\n    ')}`),
    ),
    ...(dryRun
      ? ['Nothing was written.']
      : [...section('To see it in the site:', ['npm install', dev]), wayToGoLive(name, home)]),
  ].join('\n\n');
}

/** Makes the project in `root` a remote. It adds files, and lines to package.json, and changes no others. */
export function adopt(root: string, options: AdoptOptions): string {
  const app = openAdoptee(root);
  const existing = findScript(root, 'src/entry.node');
  if (existing)
    throw refuse.cannotAdopt(
      `It has ${existing}, so it is a module already.`,
      'To start again, remove that file and those that came with it.',
    );
  const planned = plan(app, options);
  const files = { ...planned.sources, ...planned.others };
  checkNew(root, files);
  if (!options.dryRun) {
    writeNew(root, files);
    writeFileSync(path.join(root, 'package.json'), packageWith(app, planned.additions));
  }
  return report(app, planned, options);
}

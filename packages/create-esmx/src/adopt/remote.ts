import path from 'node:path';
import { refuse } from '../diagnostics.ts';
import type { Page } from './page.ts';
import { type Adoptee, findScript } from './project.ts';
import { reactRemote } from './react.ts';
import { Script } from './script.ts';
import { type Note, remoteCode } from './startup.ts';
import { readText } from './text.ts';
import { vue2Remote, vue3Remote } from './vue.ts';

/** The file that gives the app to the hub, beside the one that mounts it alone. */
export interface RemoteFile {
  main: string;
  file: string;
  code: string;
}

const TRANSLATORS = { react: reactRemote, vue3: vue3Remote, vue2: vue2Remote };

/** The project's own scripts that this one imports by a relative path. */
export function importedBy(root: string, script: Script): string[] {
  return script.requests
    .filter(({ value }) => value.startsWith('.'))
    .flatMap(({ value }) => findScript(root, path.posix.join(script.file, '..', value)) ?? []);
}

/** An entry may leave the mounting to a file that it imports, as Module Federation's `bootstrap` is. */
export function translateEntry(
  app: Adoptee,
  page: Page,
  scripts: Script[],
  note: Note,
): RemoteFile {
  const { root, tool, framework, router } = app;
  const open = (file: string): Script => new Script(file, readText(root, file).content);
  const named = tool === 'Vite' ? page.scripts : ['src/index'];
  const entries = named.flatMap((file) => findScript(root, file) ?? []).map(open);
  if (entries.length === 0)
    throw refuse.cannotAdopt('Its page names no script of the project as its entry.');
  const candidates = new Set([
    ...entries.map(({ file }) => file),
    ...entries.flatMap((each) => importedBy(root, each)),
  ]);
  for (const main of candidates) {
    const script = open(main);
    const remote = TRANSLATORS[framework](script, { router, mountId: page.mountId, scripts, note });
    if (!remote) continue;
    const onlyLeadsThere = (entry: Script): boolean =>
      entry.program.body.length === 1 && importedBy(root, entry).includes(main);
    for (const { file } of entries.filter((each) => each.file !== main && !onlyLeadsThere(each)))
      note(file, `does not run in the remote, which starts from ${main}`);
    const file = main.replace(/\.\w+$/, '.remote$&');
    return { main, file, code: remoteCode(script, file, remote) };
  }
  throw refuse.cannotAdopt(
    `No call that makes and mounts the app is in ${[...candidates].join(', ')}.`,
  );
}

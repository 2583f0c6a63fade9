import path from 'node:path';
import { EsmxError } from '@esmx/import';
import { findPackage, importFrom } from '../module/packages.ts';
import { diagnose } from '../report/diagnostics.ts';

interface Scaffolder {
  run(argv: string[], options: { cwd: string }): Promise<void>;
}

/** The commands that create-esmx runs, flags and help included. A site has it as a dev dependency. */
export const SCAFFOLD_COMMANDS: Record<string, string> = {
  create: 'Make a site, or a remote of a published one, from a template',
  adopt: 'Make a remote of an existing Vite or create-react-app project',
  add: 'Add a remote or a provider to a site',
  upgrade: "Replace the site's copies of Esmx's packages",
};

export async function scaffold(argv: string[], cwd: string): Promise<void> {
  if (!findPackage(cwd, 'create-esmx')) {
    const manifest = path.join(cwd, 'package.json');
    throw new EsmxError(diagnose.notInstalled(manifest, 'create-esmx', `for "esmx ${argv[0]}"`));
  }
  await (await importFrom<Scaffolder>(cwd, 'create-esmx')).run(argv, { cwd });
}

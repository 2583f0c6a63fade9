import { cp, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { create } from 'tar';
import { optionsFileOf } from '../config/module-config.ts';
import { type PackageJson, readPackageJson } from '../config/packages.ts';
import { runHook } from '../diagnostics.ts';
import type { Esmx } from '../esmx.ts';
import { stateOf } from '../state.ts';
import { cacheFolder, remove, scratchFolder } from './folders.ts';

/** Writes the artifact as an npm tarball, which installs to `node_modules/<name>/dist`. */
export async function pack(esmx: Esmx): Promise<void> {
  const { outputs = 'dist/versions/latest.tgz', ...hooks } = stateOf(esmx).options.packs ?? {};
  const file = optionsFileOf(esmx.root);
  const targets = [outputs].flat().map((output) => esmx.resolvePath(output));

  // Its code is all inside. Scripts and `files` describe a source folder that is not there.
  const { devDependencies, scripts, files, private: _, ...own } = readPackageJson(esmx.root);
  const pkg: PackageJson = await runHook(
    file,
    'packs.packageJson',
    async () => (await hooks.packageJson?.(esmx, own)) ?? own,
  );
  await runHook(file, 'packs.onBefore', () => hooks.onBefore?.(esmx, pkg));

  const folder = scratchFolder(cacheFolder(esmx.root), 'pack');
  try {
    const earlier = [esmx.resolvePath('dist/versions'), ...targets];
    await cp(esmx.resolvePath('dist'), path.join(folder, 'package/dist'), {
      recursive: true,
      filter: (source) => !earlier.includes(source),
    });
    await writeFile(path.join(folder, 'package/package.json'), `${JSON.stringify(pkg, null, 2)}\n`);
    // The date is npm's own, so that equal artifacts give equal tarballs.
    const options = {
      cwd: folder,
      gzip: true,
      portable: true,
      mtime: new Date('1985-10-26T08:15Z'),
    };
    const tarball = await create(options, ['package']).concat();
    for (const target of targets) await esmx.write(target, tarball);
    await runHook(file, 'packs.onAfter', () => hooks.onAfter?.(esmx, pkg, tarball));
  } finally {
    remove(folder);
  }
}

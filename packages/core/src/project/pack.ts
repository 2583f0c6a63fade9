import { cp, mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { create } from 'tar';
import { cacheFolder, remove, scratchFolder } from '../disk/folders.ts';
import type { Esmx } from '../esmx.ts';
import { optionsFileOf } from '../module/module-config.ts';
import { type PackageJson, readPackageJson } from '../module/packages.ts';
import { runHook } from '../report/diagnostics.ts';
import type { PackOptions } from './options.ts';

/** Writes the artifact as an npm tarball, which installs to `node_modules/<name>/dist`. */
export async function pack(root: string, packs: PackOptions, esmx: Esmx): Promise<void> {
  const { outputs = 'dist/versions/latest.tgz', ...hooks } = packs;
  const file = optionsFileOf(root);
  const targets = [outputs].flat().map((output) => path.resolve(root, output));

  // Its code is all inside. Scripts and `files` describe a source folder that is not there.
  const { devDependencies, scripts, files, private: _, ...own } = readPackageJson(root);
  const pkg: PackageJson = await runHook(
    file,
    'packs.packageJson',
    async () => (await hooks.packageJson?.(esmx, own)) ?? own,
  );
  await runHook(file, 'packs.onBefore', () => hooks.onBefore?.(esmx, pkg));

  const folder = scratchFolder(cacheFolder(root), 'pack');
  try {
    const earlier = [path.resolve(root, 'dist/versions'), ...targets];
    await cp(path.resolve(root, 'dist'), path.join(folder, 'package/dist'), {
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
    for (const target of targets) {
      await mkdir(path.dirname(target), { recursive: true });
      await writeFile(target, tarball);
    }
    await runHook(file, 'packs.onAfter', () => hooks.onAfter?.(esmx, pkg, tarball));
  } finally {
    remove(folder);
  }
}

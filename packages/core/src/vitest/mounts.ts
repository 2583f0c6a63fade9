import { MOUNTS } from '@esmx/import';
import { claimOf } from '../module/mount.ts';
import { isSource, type Project } from '../project/project.ts';

export const MOUNTS_ID = `\0${MOUNTS}`;

/** `esmx:mounts` for a test: the claims of the linked modules, which lead to their sources. */
export function mountsCode(project: Project): string {
  const claims = project.flatMap((module) => {
    const claim = isSource(module)
      ? claimOf(module.name, module.settings.mount)
      : module.artifact.server.mount;
    return claim ? { ...claim, module: module.name } : [];
  });
  const items = claims
    .sort((a, b) => (a.path < b.path ? -1 : 1))
    .map(({ export: exported, ...mount }) => {
      const routes = JSON.stringify(`${mount.module}/${exported}`);
      return `{ ...${JSON.stringify(mount)}, lazy: () => import(${routes}) }`;
    });
  return `export default [${items.join(', ')}];`;
}

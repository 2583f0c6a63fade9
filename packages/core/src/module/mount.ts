import path from 'node:path';
import type { ManifestMount } from '@esmx/import';

/** A remote's claim to a prefix of the site, which hubs get from `esmx:mounts`. */
export interface MountOptions {
  /** Such as `/orders`. */
  path: string;
  /** Text for the hub's navigation. Default: the module's name, without its scope. */
  label?: string;
  /** The export that holds the routes. Default: `routes`. */
  export?: string;
}

export function claimOf(
  module: string,
  mount: MountOptions | undefined,
): ManifestMount | undefined {
  if (!mount) return undefined;
  const { label = path.posix.basename(module), export: exported = 'routes' } = mount;
  return { path: mount.path.replace(/\/$/, ''), label, export: exported };
}

// A hub cannot link a remote before that is published, so a new remote has no route in it. In dev
// it gets one from a small module that stands between the prebuilt hub and its router.
import path from 'node:path';
import { ENVS, type Env, MANIFEST_FORMAT, type Manifest } from '@esmx/import';
import { asIntegrity, digest, sha256 } from '../disk/digest.ts';
import { cacheFolder } from '../disk/folders.ts';
import type { SourceModule } from '../project/source-module.ts';
import { writeWhole } from '../release/disk.ts';
import { type BuiltModule, builtModule } from '../site/links.ts';

const NAME = 'esmx-guest';
const ROUTER = '@esmx/router';
const FILE = 'router.mjs';

/** Where a remote that the hub does not link is shown. */
export const guestPath = ({ name, settings }: SourceModule): string =>
  settings.mount?.path ?? `/${path.posix.basename(name)}`;

/** Whether the hub takes its router from a provider, and the remote has routes to give it. */
export function canHost({ artifact }: BuiltModule, { config }: SourceModule): boolean {
  return ENVS.every((env) => ROUTER in artifact[env].imports && 'routes' in config.exports[env]);
}

/** The route goes first among the children of the shell, which is the root route that has any. */
function routerCode(remote: string, prefix: string): string {
  const routes = JSON.stringify(`${remote}/routes`);
  const mark = JSON.stringify(`${NAME} >${remote}/routes`);
  return `import { Router as Real } from '${ROUTER}';
export * from '${ROUTER}';

const guest = {
  path: ${JSON.stringify(prefix)},
  lazy() {
    globalThis[Symbol.for('esmx.mark')]?.({ esmx: ${mark} });
    return import(${routes});
  },
};
const tables = new WeakMap();

function withGuest(routes) {
  const shell = routes.find(({ path, children }) => children && (path === '/' || path === ''));
  if (!shell) return [guest, ...routes];
  return routes.map((each) => (each === shell ? { ...shell, children: [guest, ...shell.children] } : each));
}

export class Router extends Real {
  constructor({ routes = [], ...options } = {}) {
    if (!tables.has(routes)) tables.set(routes, withGuest(routes));
    super({ ...options, routes: tables.get(routes) });
  }
}
`;
}

function guestManifest(hub: Manifest, remote: string, code: string): Manifest {
  return {
    format: MANIFEST_FORMAT,
    name: NAME,
    version: '0.0.0',
    env: hub.env,
    hash: digest(code),
    links: { [remote]: '' },
    ranges: hub.ranges,
    exports: { router: { chunk: 'router', names: ['Router'], reexports: [ROUTER] } },
    imports: {
      [ROUTER]: { names: {}, importer: FILE, from: hub.imports[ROUTER]?.from },
      [`${remote}/routes`]: { names: {}, importer: FILE, lazy: true },
    },
    bundled: {},
    chunks: { router: { js: [FILE], css: [], assets: [], imports: [ROUTER] } },
    files: {
      [FILE]: {
        size: Buffer.byteLength(code),
        integrity: asIntegrity(sha256(code)),
        immutable: false,
      },
    },
  };
}

function throughGuest(hub: Manifest): Manifest {
  const router = {
    ...(hub.imports[ROUTER] as Manifest['imports'][string]),
    from: `${NAME}/router`,
  };
  return {
    ...hub,
    links: { ...hub.links, [NAME]: '' },
    imports: { ...hub.imports, [ROUTER]: router },
  };
}

/** The hub as it is with a route to `remote`, and the module that gives it that. */
export async function host(
  { artifact, ...hub }: BuiltModule,
  remote: SourceModule,
): Promise<[hub: BuiltModule, guest: BuiltModule]> {
  const folder = path.join(cacheFolder(remote.root), 'guest');
  const code = routerCode(remote.name, guestPath(remote));
  for (const env of ENVS) await writeWhole(path.join(folder, env, FILE), code);
  const sides = (make: (side: Manifest) => Manifest): Record<Env, Manifest> => ({
    client: make(artifact.client),
    server: make(artifact.server),
  });
  return [
    { ...hub, artifact: { ...artifact, ...sides(throughGuest) } },
    builtModule({ folder, ...sides((side) => guestManifest(side, remote.name, code)) }),
  ];
}

// What an instance gets for `node:module`. Bundlers turn `require` of an external package into a call
// of `createRequire(import.meta.url)`, which no resolve hook reaches on Node 20.
import nodeModule from 'node:module';
import { INSTANCE_QUERY } from './instances.ts';
import { packageHome } from './packages.ts';

// @ts-expect-error Its types say `export =`, but the module has named exports.
export * from 'node:module';

const homes = new URL(import.meta.url).searchParams.getAll('home');

export function createRequire(from: string | URL): NodeJS.Require {
  const own = nodeModule.createRequire(from);
  if (!String(from).includes(INSTANCE_QUERY)) return own;
  const requireFor = (id: string): NodeJS.Require => {
    const home = packageHome(id, homes);
    return home ? nodeModule.createRequire(home) : own;
  };
  const resolve = (id: string, options?: { paths?: string[] }): string =>
    requireFor(id).resolve(id, options);
  return Object.assign((id: string) => requireFor(id)(id), own, {
    resolve: Object.assign(resolve, own.resolve),
  });
}

export default new Proxy(nodeModule, {
  get: (target, key) => (key === 'createRequire' ? createRequire : Reflect.get(target, key)),
});

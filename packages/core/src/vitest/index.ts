import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { MOUNTS } from '@esmx/import';
import { withProjectAt } from '../esmx.ts';
import { findPackage } from '../module/packages.ts';
import { OUR_PACKAGES, resolvePrivate } from './conditions.ts';
import { Environments } from './environments.ts';
import { MOUNTS_ID, mountsCode } from './mounts.ts';
import { type Resolve, Resolver } from './resolver.ts';

/** The little of Vite's types that is used, so that core does not depend on it. */
interface Context {
  environment: { config: { consumer: 'client' | 'server' } };
  resolve(specifier: string, importer: string | undefined, options: object): ReturnType<Resolve>;
}

interface Config {
  root?: string;
  test?: { root?: string };
}

/** A built module waits for a lazy chunk's stylesheet, which a simulated browser never loads. */
const SKIP_STYLESHEETS = `
new MutationObserver(() => {
  const waiting = document.querySelectorAll('link[rel=stylesheet][href^="file:"]');
  for (const link of waiting) if (link.onload) link.dispatchEvent(new Event('load'));
}).observe(document.head, { childList: true });`;

function under(folder: string): RegExp {
  return new RegExp(`^${folder.replace(/[^\w/]/g, '\\$&')}/`);
}

/** For `plugins` in a module's Vitest configuration: its tests import what its code can. */
export function esmx(): { name: string }[] {
  let conditions: string[];
  let mounts: string;
  let resolver: Resolver;
  let environments: Environments;
  const before = {
    name: 'esmx:links',
    enforce: 'pre',
    async config(config: Config, { mode }: { mode: string }): Promise<object> {
      const root = path.resolve(config.test?.root ?? config.root ?? '');
      await withProjectAt(root, (project) => {
        resolver = new Resolver(project);
        mounts = mountsCode(project);
        environments = new Environments(project, mode);
      });
      conditions = findPackage(root, 'vue')?.version.startsWith('2.') ? ['vue2'] : [];
      const inline = [OUR_PACKAGES, ...resolver.artifactFolders.map(under)];
      return {
        envDir: false,
        resolve: { tsconfigPaths: true },
        test: { env: environments.initial, server: { deps: { inline } } },
      };
    },
    resolveId(this: Context, specifier: string, importer: string | undefined, options: object) {
      const env = this.environment.config.consumer;
      if (specifier === MOUNTS) return MOUNTS_ID;
      if (specifier.startsWith('#') && importer) {
        return resolvePrivate(specifier, importer, [
          ...conditions,
          env === 'client' ? 'browser' : 'node',
        ]);
      }
      const resolve: Resolve = (what, from) =>
        this.resolve(what, from, { ...options, skipSelf: true });
      return resolver.resolve(specifier, importer, env, resolve);
    },
    async load(id: string): Promise<string | undefined> {
      if (id === MOUNTS_ID) return mounts;
      const folder = resolver.artifactFolders.find((each) => id.startsWith(`${each}/`));
      if (!folder || !/\.m?js$/.test(id)) return undefined;
      // Read here, or Vite would warn that the sources in its map are not on this machine.
      const code = await readFile(id, 'utf8');
      return id.startsWith(`${folder}/client/runtime.`) ? code + SKIP_STYLESHEETS : code;
    },
  };
  const after = {
    name: 'esmx:environment',
    enforce: 'post',
    transform(source: string, id: string): object | undefined {
      const code = environments.apply(source, id);
      // Nothing has moved, so the source map holds.
      return code === source ? undefined : { code, map: null };
    },
  };
  return [before, after];
}

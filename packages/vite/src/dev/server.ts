import path from 'node:path';
import type { Env } from '@esmx/core';
import { publicFolder } from '@esmx/core/builder';
import { ENVS } from '@esmx/import';
import {
  createServer,
  type EnvironmentOptions,
  type HotPayload,
  type InlineConfig,
  type Plugin,
  type ViteDevServer,
} from 'vite';
import type { Job } from '../job.ts';
import type { Linker } from '../linker.ts';
import { ENVIRONMENTS, environment, onlyIn } from '../plugins/environment.ts';
import { type Detour, linking } from '../plugins/linking.ts';
import { vueIdsOf } from '../plugins/vue.ts';
import { workers } from '../plugins/workers.ts';
import { setPluginsApart } from './endpoints.ts';
import { constants, lazyRequests, reactRefresh, wholeSaves } from './plugins.ts';
import { tellSecondWrites } from './second-writes.ts';
import { BASE, LEFT_OUT } from './urls.ts';

export interface ServerEvents {
  /** Vite has worked out what a changed file means. */
  onChange(): void;
  /** Vite or a plugin has something to tell the browser. */
  onMessage(payload: HotPayload): void;
  /** Gets the spellings of a module's `import()` calls, in order. */
  onRequests(environment: string, id: string, requests: string[]): void;
}

/** Dependencies are bundled by Vite's optimizer as the sources ask for them, less those that are shared. */
function optimize(options: EnvironmentOptions, linker: Linker): void {
  const { plan, env, exports } = linker.side;
  const { include = [], rolldownOptions = {} } = options.optimizeDeps ?? {};
  const isOwn = (name: string): boolean =>
    Object.keys(exports).some((each) => `${name}/`.startsWith(`${each}/`));
  const isBundled = (name: string): boolean =>
    !(isOwn(name) || plan.isShared(name, env) || name in plan.aliases || linker.isVue(name));
  options.optimizeDeps = {
    ...options.optimizeDeps,
    ...{ noDiscovery: false, force: true, entries: [], include: include.filter(isBundled) },
    rolldownOptions: { ...rolldownOptions, plugins: [linking(linker), rolldownOptions.plugins] },
  };
}

/** Vite's dev server would write a small SVG of `public/` into the code, which a build never does. */
function inlining(
  { build }: EnvironmentOptions,
  folder: string,
): (file: string, content: Buffer) => boolean | undefined {
  const limit = build?.assetsInlineLimit;
  return (file, content) => {
    if (path.normalize(file).startsWith(folder + path.sep)) return false;
    return typeof limit === 'number' ? content.length < limit : limit?.(file, content);
  };
}

/** Vite compiles, and neither listens nor answers: Esmx serves what it makes. */
function devSettings(
  { esmx, plan }: Job,
  linkers: Record<Env, Linker>,
  { onChange }: ServerEvents,
): Plugin {
  return {
    name: 'esmx:dev-settings',
    enforce: 'post',
    config: {
      order: 'post',
      handler(config) {
        const { watch, proxy } = config.server ?? {};
        const ignored = [watch?.ignored ?? [], /[\\/]\.dist-[^\\/]*([\\/]|$)/].flat();
        Object.assign(config, {
          base: BASE,
          appType: 'custom',
          cacheDir: path.join(plan.outDir, 'vite'),
        });
        config.experimental = {
          ...config.experimental,
          bundledDev: false,
          renderBuiltUrl: undefined,
        };
        config.server = {
          ...{
            middlewareMode: true,
            ws: false,
            preTransformRequests: false,
            forwardConsole: false,
          },
          fs: { strict: false },
          // It forwards nothing here, but mock plugins take their prefixes from it.
          proxy,
          watch: { ...watch, ignored },
          async hotUpdateEnvironments(server, update) {
            await Promise.all(Object.values(server.environments).map(update));
            onChange();
          },
        };
      },
    },
    configEnvironment: {
      order: 'post',
      handler(name, options) {
        const env = ENVS.find((each) => ENVIRONMENTS[each] === name);
        if (!env) return;
        optimize(options, linkers[env]);
        options.build = {
          ...options.build,
          assetsInlineLimit: inlining(options, publicFolder(esmx.root)),
        };
        // Plain modules, for Node to load as it does a build's.
        options.dev = { ...options.dev, moduleRunnerTransform: false, preTransformRequests: false };
      },
    },
  };
}

function detourIn(server: () => ViteDevServer, env: Env): Detour {
  return (link) => {
    if ('external' in link) return { id: LEFT_OUT + link.external, external: true };
    const optimizer = server().environments[ENVIRONMENTS[env]].depsOptimizer;
    if (!optimizer || !('file' in link) || !link.file.includes('node_modules')) return undefined;
    // It may be CommonJS, and Vite would take a path as it is.
    return optimizer.getOptimizedDepId(optimizer.registerMissingImport(link.request, link.file));
  };
}

export async function startServer(
  job: Job,
  config: InlineConfig,
  linkers: Record<Env, Linker>,
  events: ServerEvents,
): Promise<ViteDevServer> {
  let server: ViteDevServer;
  const start: Plugin = {
    name: 'esmx:start',
    enforce: 'pre',
    async configureServer(made) {
      server = made;
      tellSecondWrites(made.watcher);
      const send = (first: HotPayload | string, data?: unknown): void =>
        events.onMessage(
          typeof first === 'string' ? { type: 'custom', event: first, data } : first,
        );
      made.ws.send = send;
      made.environments.client.hot.send = send;
      // Vite's own leaves out the server's side, which would keep a plugin's old list of routes.
      made.reloadModule = async ({ id }) => {
        for (const each of Object.values(made.environments)) {
          const node = each.moduleGraph.getModuleById(id ?? '');
          if (node) await each.reloadModule(node);
        }
        events.onChange();
      };
      for (const env of ENVS) await linkers[env].start(made.environments[ENVIRONMENTS[env]]);
    },
  };
  const apart: Plugin = {
    name: 'esmx:endpoints',
    enforce: 'pre',
    configureServer: { order: 'pre', handler: setPluginsApart },
  };
  const plugins = [
    apart,
    start,
    ENVS.map((env) =>
      onlyIn(
        ENVIRONMENTS[env],
        linking(
          linkers[env],
          detourIn(() => server, env),
        ),
      ),
    ),
    config.plugins,
    ENVS.map((env) => environment(linkers[env])),
    constants(),
    wholeSaves(),
    reactRefresh(),
    vueIdsOf(job.esmx.name),
    onlyIn('client', workers()),
    lazyRequests(events.onRequests),
    devSettings(job, linkers, events),
  ];
  return createServer({ ...config, plugins });
}

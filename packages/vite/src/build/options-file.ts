import path from 'node:path';
import { BuildSide, isBare, variablesOf } from '@esmx/core/builder';
import { packageNameOf } from '@esmx/import';
import { build, type Plugin } from 'vite';
import { fileOf, type Job } from '../job.ts';
import { definesOf } from '../plugins/environment.ts';

/** Its packages come from node_modules, as they did before it was bundled. */
function packagesToNode({ esmx }: Job, inputs: string[]): Plugin {
  return {
    name: 'esmx:packages-to-node',
    enforce: 'pre',
    async resolveId(request, importer) {
      if (!importer || !isBare(request)) return undefined;
      if (request.startsWith(`${esmx.name}/src/`)) {
        return this.resolve(path.join(esmx.root, request.slice(esmx.name.length)), importer);
      }
      // A tsconfig path looks like a package, but leads to source.
      const found = packageNameOf(request).startsWith('@esmx/')
        ? undefined
        : await this.resolve(request, importer).catch(() => undefined);
      return found && /\.[cm]?tsx?$/.test(found.id) ? found : { id: request, external: true };
    },
    buildEnd() {
      inputs.push(...[...this.getModuleIds()].flatMap((id) => fileOf(id) ?? []));
    },
  };
}

/** Bundles `entry.node.ts`. Core loads it with no Vite plugin, so none runs here. Gives what was read. */
export async function bundleOptionsFile(job: Job): Promise<string[]> {
  const { esmx, plan } = job;
  if (!plan.entries.node) return [];
  const inputs: string[] = [];
  const { constants } = variablesOf(new BuildSide(esmx, plan, 'node'), {});
  await build({
    root: esmx.root,
    mode: plan.mode,
    configFile: false,
    envDir: false,
    publicDir: false,
    logLevel: 'silent',
    define: definesOf(constants),
    css: { postcss: {} },
    resolve: { tsconfigPaths: true },
    ssr: { noExternal: true },
    plugins: [packagesToNode(job, inputs)],
    build: {
      ssr: true,
      target: 'node20.19',
      outDir: path.join(plan.outDir, 'node'),
      rolldownOptions: {
        input: plan.entries.node,
        output: { entryFileNames: 'entry.mjs', chunkFileNames: '[name].[hash].mjs' },
      },
    },
  });
  return inputs;
}

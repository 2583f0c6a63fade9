import path from 'node:path';
import { build, type DevEnvironment, type Rolldown } from 'vite';
import { fileOf, type Job } from '../job.ts';
import { loadSettings } from '../user-config.ts';
import type { WorkerFile } from './assets.ts';

/** A worker has no import map, so it is bundled whole, as in a build. Gives the files that were read. */
export async function bundleWorker(
  job: Job,
  name: string,
  { file, isModule }: WorkerFile,
  client: DevEnvironment,
): Promise<string[]> {
  const { config } = await loadSettings(job, { command: 'build', isSsrBuild: false });
  const { output } = (await build({
    ...config,
    base: './',
    plugins: config.worker?.plugins?.(),
    resolve: { tsconfigPaths: true, ...config.resolve },
    define: {
      ...client.config.define,
      ...(!isModule && { 'import.meta.url': 'self.location.href', 'import.meta': '{}' }),
    },
    build: {
      ...{
        minify: false,
        sourcemap: 'inline',
        modulePreload: false,
        emptyOutDir: false,
        copyPublicDir: false,
      },
      outDir: path.join(job.plan.outDir, 'client'),
      rolldownOptions: {
        input: file,
        output: { format: isModule ? 'es' : 'iife', entryFileNames: name, codeSplitting: false },
      },
    },
  })) as Rolldown.RolldownOutput;
  return output
    .flatMap((item) => (item.type === 'chunk' ? item.moduleIds : []))
    .flatMap((id) => fileOf(id) ?? []);
}

import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { type Artifact, readArtifact } from '../site/artifact.ts';
import { addTypes, hasNewestTypes } from '../types/artifact.ts';
import { openBuilder } from './builder.ts';
import { precompress } from './compress.ts';
import { Replacement, remove, scratchFolder } from './folders.ts';
import { type BuildPlan, planBuild } from './plan.ts';
import type { SourceModule } from './project.ts';
import type { IsShared } from './sharing.ts';
import { BuildStamp } from './stamp.ts';

const START_SCRIPT = `import { fileURLToPath } from 'node:url';
import { run } from '@esmx/core/cli';

await run(['start', ...process.argv.slice(2)], fileURLToPath(new URL('..', import.meta.url)));
`;

/** One module's part in a build. It works beside `dist`, which changes only by a rename. */
export class ModuleBuild {
  readonly module: SourceModule;
  readonly #dist: string;
  readonly #plan: BuildPlan;
  readonly #stamp: BuildStamp;
  #staged: string | undefined;
  #inputs: string[] | undefined;
  #replacement: Replacement | undefined;

  constructor(module: SourceModule, isShared: IsShared) {
    this.module = module;
    this.#dist = path.join(module.root, 'dist');
    this.#plan = planBuild(module.esmx, this.#dist, isShared);
    this.#stamp = new BuildStamp(module.root, this.#plan);
  }

  get isRebuilt(): boolean {
    return this.#inputs !== undefined;
  }

  isFresh(): boolean {
    return this.#stamp.isFresh();
  }

  async compile(): Promise<void> {
    const builder = await openBuilder(this.module.esmx, 'build');
    const outDir = scratchFolder(this.module.root, '.dist');
    this.#staged = outDir;
    try {
      const { inputs } = await builder.build({
        ...this.#plan,
        outDir,
        isShared: this.#stamp.isShared,
      });
      await precompress(outDir);
      await writeFile(path.join(outDir, 'index.mjs'), START_SCRIPT);
      this.#inputs = inputs;
    } finally {
      await builder.destroy?.();
    }
  }

  /** Call it once types are up to date. A supplier's change can alter an unchanged module's. */
  async includeTypes(): Promise<void> {
    if (!this.#staged && !hasNewestTypes(this.module.root, this.#dist)) await this.compile();
    if (this.#staged) addTypes(this.module.root, this.#staged);
  }

  /** The new artifact, or the one in `dist` if there is none. */
  artifact(): Artifact {
    return readArtifact(this.#staged ?? this.#dist);
  }

  moveIn(): void {
    if (this.#staged) this.#replacement = new Replacement(this.#staged, this.#dist);
    this.#staged = undefined;
  }

  keep(): void {
    this.#replacement?.keep();
    if (this.#inputs) this.#stamp.write(this.#inputs);
  }

  undo(): void {
    if (this.#staged) remove(this.#staged);
    this.#replacement?.undo();
  }
}

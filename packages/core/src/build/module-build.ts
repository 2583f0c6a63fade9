import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { addTypes, hasNewestTypes } from '../declarations/artifact.ts';
import { Replacement, remove, scratchFolder } from '../disk/folders.ts';
import { publicFolder } from '../module/conventions/public-folder.ts';
import { type BuildPlan, planBuild } from '../project/plan.ts';
import type { IsShared } from '../project/sharing.ts';
import type { SourceModule } from '../project/source-module.ts';
import type { Progress } from '../report/progress.ts';
import { type Artifact, isArtifact, readArtifact } from '../site/artifact.ts';
import { compressAhead, type HeadStart, precompress } from './compress.ts';
import { addPublicFiles } from './public-folder.ts';
import { BuildStamp, type Inputs } from './stamp.ts';

const START_SCRIPT = `import { fileURLToPath } from 'node:url';
import { run } from '@esmx/core/cli';

await run(['start', ...process.argv.slice(2)], fileURLToPath(new URL('..', import.meta.url)));
`;

/** `staged` is a whole artifact beside `dist`. `placed` has taken its place, and can still be undone. */
type State =
  | { is: 'untouched' }
  | { is: 'staged'; folder: string; inputs: Inputs }
  | { is: 'placed'; replacement: Replacement; inputs: Inputs };

/** One module's part in a build. It works beside `dist`, which changes only by a rename. */
export class ModuleBuild {
  readonly module: SourceModule;
  readonly #dist: string;
  readonly #plan: BuildPlan;
  readonly #stamp: BuildStamp;
  readonly #progress: Progress;
  #state: State = { is: 'untouched' };
  #compressing: Promise<void> = Promise.resolve();

  constructor(module: SourceModule, isShared: IsShared, progress: Progress) {
    this.#progress = progress;
    this.module = module;
    this.#dist = path.join(module.root, 'dist');
    this.#plan = planBuild(module, this.#dist, isShared);
    this.#stamp = new BuildStamp(module, this.#plan);
  }

  get isRebuilt(): boolean {
    return this.#state.is !== 'untouched';
  }

  isFresh(): boolean {
    return this.#stamp.isFresh();
  }

  /** It leaves the files being compressed, on other threads, until `compressed`. */
  async compile(): Promise<void> {
    const { name, root } = this.module;
    this.#progress.expectBlocking();
    const outDir = scratchFolder(root, '.dist');
    try {
      // Tailwind would find class names in this output too, wherever Git does not hide it.
      writeFileSync(path.join(outDir, '.ignore'), '*\n');
      const { read, ahead } = await this.#progress.during(`compiling ${name}`, () =>
        this.#bundle(outDir),
      );
      const published = await this.#addPublicFiles(outDir);
      this.#compressing = this.#progress.during(`compressing ${name}`, () =>
        precompress(outDir, ahead),
      );
      // A failure is for `compressed` to report.
      this.#compressing.catch(() => {});
      writeFileSync(path.join(outDir, 'index.mjs'), START_SCRIPT);
      const inputs = await this.#progress.during(`noting the inputs of ${name}`, () =>
        this.#stamp.note([...read, ...published]),
      );
      this.#state = { is: 'staged', folder: outDir, inputs };
    } catch (error) {
      await this.#discard(outDir);
      throw error;
    }
  }

  compressed(): Promise<void> {
    return this.#compressing;
  }

  /** Gives the inputs that the builder read, and the compressing that has begun. */
  async #bundle(outDir: string): Promise<{ read: string[]; ahead?: HeadStart }> {
    const builder = await this.module.openBuilder('build');
    let ahead: HeadStart | undefined;
    const clientWritten = (): void => {
      ahead ??= compressAhead(outDir);
    };
    try {
      const plan = { ...this.#plan, outDir, isShared: this.#stamp.isShared, clientWritten };
      const { inputs } = await builder.build(plan);
      return { read: inputs, ahead };
    } finally {
      await builder.destroy?.();
    }
  }

  /** Gives their paths. A hub that provides React or Vue has a development build, which needs them too. */
  async #addPublicFiles(outDir: string): Promise<string[]> {
    const { root } = this.module;
    const { publicFiles } = this.#plan.conventions;
    for (const artifact of [outDir, path.join(outDir, 'dev')].filter(isArtifact)) {
      await addPublicFiles(root, publicFiles, artifact);
    }
    return publicFiles.map((name) => path.join(publicFolder(root), name));
  }

  /** Call it once types are up to date. A supplier's change can alter an unchanged module's. */
  async includeTypes(): Promise<void> {
    if (!this.isRebuilt && !hasNewestTypes(this.module.root, this.#dist)) await this.compile();
    if (this.#state.is === 'staged') addTypes(this.module.root, this.#state.folder);
  }

  /** The new artifact, or the one in `dist` if there is none. */
  artifact(): Artifact {
    return readArtifact(this.#state.is === 'staged' ? this.#state.folder : this.#dist);
  }

  moveIn(): void {
    if (this.#state.is !== 'staged') return;
    const { folder, inputs } = this.#state;
    this.#state = { is: 'placed', replacement: new Replacement(folder, this.#dist), inputs };
  }

  keep(): void {
    if (this.#state.is !== 'placed') return;
    this.#state.replacement.keep();
    this.#stamp.write(this.#state.inputs);
  }

  async undo(): Promise<void> {
    if (this.#state.is === 'staged') await this.#discard(this.#state.folder);
    if (this.#state.is === 'placed') this.#state.replacement.undo();
  }

  async #discard(folder: string): Promise<void> {
    await this.#compressing.catch(() => {});
    remove(folder);
  }
}

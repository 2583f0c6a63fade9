import type { Diagnostic } from '@esmx/import';
import { inBatches } from '../disk/in-batches.ts';
import { isSource, type Project } from '../project/project.ts';
import { sharingIn } from '../project/sharing.ts';
import type { Artifact } from '../site/artifact.ts';
import { LiveModule } from './live-module.ts';

/** The compilers of one opening of a project. */
export class Compilers {
  readonly #project: Project;
  readonly #modules = new Map<string, LiveModule>();

  constructor(project: Project) {
    this.#project = project;
  }

  get all(): LiveModule[] {
    return [...this.#modules.values()];
  }

  get isBusy(): boolean {
    return this.all.some(({ busy }) => busy.size > 0);
  }

  get problems(): Diagnostic[] {
    return this.all.flatMap(({ problems }) => problems);
  }

  /** The client builds that pages can update to, by module. */
  get hashes(): Record<string, string> {
    return Object.fromEntries(this.all.flatMap(({ name, hash }) => (hash ? [[name, hash]] : [])));
  }

  /** The newest output, with the artifacts that came prebuilt. */
  get artifacts(): Artifact[] {
    return this.#project.map((module) =>
      isSource(module) ? (this.#modules.get(module.name) as LiveModule).artifact : module.artifact,
    );
  }

  get(name: string): LiveModule | undefined {
    return this.#modules.get(name);
  }

  /** `onDone` is called whenever a side of any module has compiled. */
  async start(suppliers: Project, onDone: () => void): Promise<void> {
    const sharing = sharingIn(suppliers);
    await inBatches(this.#project.filter(isSource), async (module) => {
      const live = new LiveModule(module);
      this.#modules.set(module.name, live);
      await live.start(sharing(module), onDone);
    });
  }

  async stop(): Promise<void> {
    const stopping = this.all;
    this.#modules.clear();
    await Promise.all(stopping.map((each) => each.stop()));
  }
}

import { formatDiagnostic } from '@esmx/import';
import type { Project } from '../project/project.ts';
import { watchFiles } from './watch-files.ts';

/** Milliseconds without a compilation before a run begins. */
const QUIET = 1500;

/** Keeps types up to date in dev, in the pauses between edits and at the lowest priority. */
export class BackgroundTypes {
  readonly #project: Project;
  readonly #isBusy: () => boolean;
  readonly #abort = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #running: Promise<void> | undefined;
  #unwatch: (() => void) | undefined;
  #shown = new Set<string>();

  constructor(project: Project, isBusy: () => boolean) {
    this.#project = project;
    this.#isBusy = isBusy;
  }

  /** Says that a source may have changed. */
  schedule(): void {
    clearTimeout(this.#timer);
    if (this.#abort.signal.aborted) return;
    this.#timer = setTimeout(() => {
      if (this.#running || this.#isBusy()) return this.schedule();
      this.#running = this.#run().finally(() => {
        this.#running = undefined;
      });
    }, QUIET).unref();
  }

  async stop(): Promise<void> {
    this.#abort.abort();
    clearTimeout(this.#timer);
    this.#unwatch?.();
    await this.#running;
  }

  async #run(): Promise<void> {
    const { signal } = this.#abort;
    const { updateTypes } = await import('../declarations/update.ts');
    const { problems, sources } = await updateTypes(this.#project, { background: true, signal });
    if (signal.aborted) return;
    // The bundler does not see a file that holds only types.
    this.#unwatch?.();
    this.#unwatch = watchFiles(sources, () => this.schedule());
    const messages = problems.map(formatDiagnostic);
    for (const message of messages) if (!this.#shown.has(message)) console.warn(`\n${message}\n`);
    this.#shown = new Set(messages);
  }
}

const NONE: readonly never[] = [];

/** Functions in the order they were added. One that is added or removed mid-run counts next time. */
export class Hooks<Hook extends (...args: never[]) => unknown> {
  #all: readonly Hook[] = NONE;

  get all(): readonly Hook[] {
    return this.#all;
  }

  /** Returns the remover. A function that was added twice has to be removed twice. */
  add(hook: Hook): () => void {
    let isAdded = true;
    this.#all = [...this.#all, hook];
    return () => {
      const position = isAdded ? this.#all.indexOf(hook) : -1;
      this.#all = this.#all.filter((_hook, index) => index !== position);
      isAdded = false;
    };
  }

  /** Calls every hook; one that throws does not keep the others from running. */
  emit(...args: Parameters<Hook>): void {
    for (const hook of this.#all) {
      try {
        hook(...args);
      } catch (error) {
        console.error(error);
      }
    }
  }
}

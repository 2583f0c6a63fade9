import type { Entry, Key } from './entry.ts';

interface Stored {
  key: Key;
  entry: Entry;
  size: number;
}

/** Entries in memory; the least recently used go first. */
export class MemoryStore {
  readonly #resources = new Map<string, Map<string, Stored>>();
  readonly #byAge = new Set<Stored>();
  readonly #maxSize: number;
  #size = 0;

  constructor(maxSize: number) {
    this.#maxSize = maxSize;
  }

  get(key: Key): Entry | undefined {
    const stored = this.#resources.get(key.resource)?.get(key.variant);
    if (!stored) return undefined;
    this.#byAge.delete(stored);
    this.#byAge.add(stored);
    return stored.entry;
  }

  set(key: Key, entry: Entry): void {
    this.delete(key);
    const size = entry.body.length + JSON.stringify([key, entry.policy.toObject()]).length;
    if (size > this.#maxSize) return;
    const stored = { key, entry, size };
    const variants = this.#resources.get(key.resource) ?? new Map<string, Stored>();
    this.#resources.set(key.resource, variants.set(key.variant, stored));
    this.#byAge.add(stored);
    this.#size += size;
    for (const oldest of this.#byAge) {
      if (this.#size <= this.#maxSize) break;
      this.delete(oldest.key);
    }
  }

  delete({ resource, variant }: Key): void {
    const variants = this.#resources.get(resource);
    const stored = variants?.get(variant);
    if (!variants || !stored) return;
    variants.delete(variant);
    if (variants.size === 0) this.#resources.delete(resource);
    this.#byAge.delete(stored);
    this.#size -= stored.size;
  }

  deleteResource(resource: string): void {
    for (const { key } of this.#resources.get(resource)?.values() ?? []) this.delete(key);
  }
}

const listeners = new Set<() => void>();
let depth = 0;
let changed = false;

/** Runs `change`, and lets components hear of its writes together, at the end. */
export function batch<T>(change: () => T): T {
  depth++;
  try {
    return change();
  } finally {
    if (--depth === 0 && changed) {
      changed = false;
      for (const listener of listeners) listener();
    }
  }
}

/** Tells the listeners of a write: now, or when the batch that it is part of ends. */
export function announce(): void {
  batch(() => {
    changed = true;
  });
}

/** For bindings: calls `listener` synchronously after each change to any state. */
export function onStateChange(listener: () => void): () => void {
  const own = (): void => listener();
  listeners.add(own);
  return () => listeners.delete(own);
}

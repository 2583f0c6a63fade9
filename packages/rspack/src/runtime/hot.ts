// Runs in the browser in dev, once for each module: brings that module up to its newest build.

declare const __webpack_hash__: string;
declare const __ESMX_MODULE__: string;

interface Hot {
  status(): string;
  check(apply: true): Promise<unknown[] | null>;
}

let updating = false;

function isBehind(): boolean {
  const newest = (globalThis as { __esmxHashes?: Record<string, string> }).__esmxHashes;
  return (newest?.[__ESMX_MODULE__] ?? __webpack_hash__) !== __webpack_hash__;
}

async function update(): Promise<void> {
  if (updating) return;
  updating = true;
  try {
    while (isBehind()) {
      const updated = await (import.meta as unknown as { webpackHot: Hot }).webpackHot.check(true);
      if (!updated) return location.reload();
    }
    updating = false;
  } catch {
    // No module accepted the change, or the page's import map lacks something that it imports.
    location.reload();
  }
}

addEventListener('esmx:hashes', update);
// A save may have come while this module was on its way.
setTimeout(update);

export {};

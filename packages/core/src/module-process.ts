// A program of its own: it runs one module's options, builder and hooks, in that module's folder.
import { openHere } from './esmx.ts';
import { loadSourceOptions } from './project/load-options.ts';
import type { Order } from './project/own-process/borrow.ts';
import { serveParent } from './project/own-process/child.ts';
import { lend } from './project/own-process/lend.ts';

process.setSourceMapsEnabled(true);

serveParent(async ({ command, options, onFiles }: Order) => {
  const files = new Set<string>();
  try {
    return lend(openHere(options ?? (await loadSourceOptions(process.cwd(), files)), command));
  } finally {
    onFiles?.([...files]);
  }
});

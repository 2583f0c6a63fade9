import { randomUUID } from 'node:crypto';
import { rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EsmxError } from '@esmx/import';
import { diagnose } from '../diagnostics.ts';
import { namesIn, writeWhole } from '../disk.ts';

const HEARTBEAT = 1000;
const LAPSES_AFTER = 10_000;
const PATIENCE = 120_000;

function modifiedAt(file: string): Promise<number> {
  return stat(file).then(
    ({ mtimeMs }) => mtimeMs,
    () => 0,
  );
}

/** Writes a claim, and says whether it is the only live one. Both times are the disk's own. */
async function claim(own: string): Promise<boolean> {
  await writeWhole(own, '.');
  const now = await modifiedAt(own);
  const folder = path.dirname(own);
  for (const name of await namesIn(folder)) {
    const other = path.join(folder, name);
    if (other === own || name.startsWith('.')) continue;
    if (now - (await modifiedAt(other)) < LAPSES_AFTER) return false;
    await rm(other, { force: true });
  }
  return true;
}

/**
 * Runs `work` as the store's only writer. Each publisher has a claim file of its own, so unlike
 * with one shared lock file, two that clear a dead publisher's claim cannot clear each other's.
 * `work` calls `confirm` before a step that must not be taken by one who has stalled and lost it.
 */
export async function withLock<T>(
  store: string,
  work: (confirm: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const folder = path.join(store, '.locks');
  const deadline = Date.now() + PATIENCE;
  let own = path.join(folder, randomUUID());
  while (!(await claim(own))) {
    await rm(own, { force: true });
    if (Date.now() > deadline) throw new EsmxError(diagnose.locked(folder));
    await sleep(20 + Math.random() * 200);
    own = path.join(folder, randomUUID());
  }
  const renew = (): Promise<void> => writeFile(own, '.', { flag: 'r+' });
  const heartbeat = setInterval(() => renew().catch(() => {}), HEARTBEAT);
  try {
    return await work(() =>
      renew().catch(() => Promise.reject(new EsmxError(diagnose.locked(folder)))),
    );
  } finally {
    clearInterval(heartbeat);
    await rm(own, { force: true });
  }
}

import { randomUUID } from 'node:crypto';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { EsmxError } from '@esmx/import';
import { warn } from '../../report/log.ts';
import { diagnose } from '../diagnostics.ts';
import { layout } from '../format.ts';
import { HEADERS, type Storage } from '../storage/storage.ts';

const CLAIM = Buffer.from('.');
const HEARTBEAT = 1000;
const LAPSES_AFTER = 10_000;
const PATIENCE = 600_000;

/** Says whether the lock is still held. A publisher that stalls for long enough loses it. */
export type IsHeld = () => Promise<boolean>;

/** Whether a claim is the only live one. It clears the others, by the storage's clock alone. */
async function isAlone(storage: Storage, own: string): Promise<boolean> {
  const entries = await storage.list(layout.locks);
  const now = entries.find(({ file }) => file === own)?.modified;
  if (now === undefined) return false;
  for (const { file, modified } of entries) {
    // A name with a dot is no claim, but a file that some publisher needs for a moment.
    const isClaim = !path.posix.basename(file).startsWith('.');
    if (now - modified >= (isClaim ? LAPSES_AFTER : PATIENCE)) await storage.remove(file);
    else if (isClaim && file !== own) return false;
  }
  return true;
}

async function acquire(storage: Storage): Promise<string> {
  const began = performance.now();
  let hasSaid = false;
  for (let tries = 1; ; tries++) {
    const own = `${layout.locks}/${randomUUID()}`;
    const claimed = performance.now();
    await storage.write(own, CLAIM, HEADERS.text);
    if (await isAlone(storage, own)) return own;
    await storage.remove(own);

    const now = performance.now();
    if (now - began > PATIENCE) throw new EsmxError(diagnose.locked(storage.location));
    if (!hasSaid && now - began > LAPSES_AFTER * 1.5) {
      warn(`Waiting for another publisher to finish with ${storage.location}`);
      hasSaid = true;
    }
    // Claims that overlap all withdraw, so pauses must be long beside a claim, and of uneven length.
    const pause = Math.min(tries, 10) * (100 + 2 * (now - claimed));
    await sleep(Math.random() * pause);
  }
}

/**
 * Runs `work` as the store's only writer. Each publisher has a claim file of its own, so unlike
 * with one shared lock file, two that clear a dead publisher's claim cannot clear each other's,
 * and the storage needs no conditional writes for it.
 */
export async function withLock<T>(
  storage: Storage,
  work: (isHeld: IsHeld) => Promise<T>,
): Promise<T> {
  const own = await acquire(storage);
  let last: Promise<unknown> = Promise.resolve();
  let waiting = 0;
  // In turn, so that none is still on its way when the claim is removed.
  const renew: IsHeld = () => {
    waiting++;
    const renewed = last.then(() => storage.touch(own, CLAIM)).finally(() => waiting--);
    last = renewed.catch(() => {});
    return renewed;
  };
  const heartbeat = setInterval(() => waiting > 0 || renew(), HEARTBEAT);
  try {
    return await work(renew);
  } finally {
    clearInterval(heartbeat);
    await last;
    // A claim that stays lapses by itself, and the outcome of the work matters more.
    await storage.remove(own).catch(() => {});
  }
}

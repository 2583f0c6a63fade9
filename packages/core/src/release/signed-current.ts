// A key's word on which release of a module is current. docs/release-store.md has the format.
import { createPublicKey, type KeyObject, sign, verify } from 'node:crypto';
import { EsmxError } from '@esmx/import';
import { sha256 } from '../disk/digest.ts';
import { diagnose } from './diagnostics.ts';
import { LIMITS, type SignedCurrent } from './format.ts';

/** How far ahead of this machine's clock another key's sequence is believed. */
export const CLOCK_SKEW = 5 * 60_000;

type Word = Pick<SignedCurrent, 'current' | 'sequence'>;

/** The module is in it, so that one module's word cannot pass for another's. */
function messageOf(module: string, { current, sequence }: Word): Buffer {
  return Buffer.from(`esmx current\n${module}\n${current}\n${sequence}\n`);
}

/** The same for both halves of a key. */
export function keyId(key: KeyObject): string {
  const half = key.type === 'private' ? createPublicKey(key) : key;
  return sha256(half.export({ type: 'spki', format: 'der' })).slice(0, 16);
}

export function isVouchedBy(keys: KeyObject[], module: string, signed: SignedCurrent): boolean {
  const signature = Buffer.from(signed.signature, 'base64');
  return keys.some((key) => verify(null, messageOf(module, signed), key, signature));
}

/**
 * Puts a key's word for `current` before the words of other keys, which stay for the hubs that
 * trust only those. The sequence starts from the clock, so that it still rises after the store has
 * lost it: to a restored backup, or to a publisher of version 0.1.0.
 */
export function signCurrent(
  module: string,
  current: string,
  earlier: SignedCurrent[],
  { key, force }: { key: KeyObject; force?: boolean },
): SignedCurrent[] {
  const now = Date.now();
  // Counting on from a forged number would make a signature that outranks all later ones.
  const isCredible = (each: SignedCurrent): boolean =>
    each.sequence <= now + CLOCK_SKEW || isVouchedBy([key], module, each);
  const credible = earlier.filter(isCredible);
  if (credible.length < earlier.length && !force) {
    throw new EsmxError(diagnose.signedAhead(module));
  }
  const word = { current, sequence: Math.max(now, ...credible.map((each) => each.sequence + 1)) };
  const signature = sign(null, messageOf(module, word), key).toString('base64');
  const own = { ...word, key: keyId(key), signature };
  return [own, ...credible.filter((each) => each.key !== own.key)].slice(0, LIMITS.keys);
}

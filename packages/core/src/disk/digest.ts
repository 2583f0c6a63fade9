import { createHash } from 'node:crypto';

export function sha256(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('hex');
}

/** A short hash, for telling whether something has changed. */
export function digest(content: Buffer | string): string {
  return createHash('sha256').update(content).digest('base64url').slice(0, 22);
}

/** A hash from `sha256`, as an `integrity` attribute spells it. */
export function asIntegrity(hash: string): string {
  return `sha256-${Buffer.from(hash, 'hex').toString('base64')}`;
}

/** By whichever algorithm `integrity` names, as a builder may choose another. */
export function hasIntegrity(content: Buffer, integrity: string): boolean {
  const algorithm = integrity.slice(0, integrity.indexOf('-'));
  return `${algorithm}-${createHash(algorithm).update(content).digest('base64')}` === integrity;
}

/**
 * What the primary and its workers tell each other. A worker sends `reload` to have the others
 * reload, and `recycle` to be replaced; it is sent `reload`, `retire` once replaced, and `stop`.
 */
export type Word = 'reload' | 'recycle' | 'retire' | 'stop';

/** Under a key of its own, as the user's server may use the channel too. */
export function message(word: Word): object {
  return { esmx: word };
}

export function wordOf(received: unknown): Word | undefined {
  return (received as { esmx?: Word } | null)?.esmx;
}

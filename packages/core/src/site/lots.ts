// Each visitor draws one lot and keeps it, and each stage holds some lots. No two hold the same one.

/** How many there are, so a share goes in hundredths of a percent. */
export const LOTS = 10_000;

/** Ranges that end before their second number, in the order in which they were given. */
export type Lots = [from: number, to: number][];

export function holds(lots: Lots, lot: number): boolean {
  return lots.some(([from, to]) => lot >= from && lot < to);
}

/** In percent. */
export function shareOf(lots: Lots): number {
  return (lots.reduce((sum, [from, to]) => sum + to - from, 0) * 100) / LOTS;
}

/**
 * The lots for another share. It keeps all that it can, and adds those that are not `taken`, going
 * on from its last or else from `start`. It gives fewer if no more are free.
 */
export function withShare(own: Lots, share: number, taken: Lots, start: number): Lots {
  const first = own.at(-1)?.[1] ?? start;
  const free = Array.from({ length: LOTS }, (_, at) => (first + at) % LOTS).filter(
    (lot) => !holds(own, lot) && !holds(taken, lot),
  );
  const held = own.flatMap(([from, to]) => Array.from({ length: to - from }, (_, at) => from + at));
  const lots: Lots = [];
  for (const lot of [...held, ...free].slice(0, Math.round((share * LOTS) / 100))) {
    const last = lots.at(-1);
    if (last?.[1] === lot) last[1]++;
    else lots.push([lot, lot + 1]);
  }
  return lots;
}

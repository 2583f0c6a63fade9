// Moves of several modules at once. No storage writes two files in one step, and no reader reads two,
// so each pointer carries the whole move, and whoever has seen one of them knows where the others go.
import { sha256 } from '../disk/digest.ts';
import {
  type JointMove,
  LIMITS,
  type Pointer,
  STORE_FORMAT,
  type Step,
  WITHDRAWN,
} from './format.ts';

/** Differs after any move, even one back to the same release. */
export function stateOf(pointer: Pointer | undefined): string {
  const { current, releases, together } = pointer ?? {};
  return sha256(JSON.stringify([current, releases, together])).slice(0, 16);
}

export function stepOf(move: JointMove | undefined, module: string): Step | undefined {
  return move && Object.hasOwn(move, module) ? move[module] : undefined;
}

/** The move that other pointers tell of, and that this one has yet to make. */
export function awaitedMove(
  module: string,
  pointer: Pointer | undefined,
  others: Iterable<Pointer | undefined>,
): JointMove | undefined {
  const moves = [...others].map((other) => other?.together).filter((move) => stepOf(move, module));
  if (moves.length === 0) return undefined;
  const state = stateOf(pointer);
  return moves.find((move) => stepOf(move, module)?.from === state);
}

/** A module's pointer once it has made its part of a move. */
export function afterMove(module: string, before: Pointer | undefined, move: JointMove): Pointer {
  const { release, signed: word } = move[module] as Step;
  const listed = before?.releases ?? [];
  // A rollback leaves its release where it is in the list, and a promotion makes it the newest.
  const isListed =
    release.id === WITHDRAWN ||
    listed.some(({ id, published }) => id === release.id && published === release.published);
  const releases = isListed ? listed : [release, ...listed.filter(({ id }) => id !== release.id)];
  const others = before?.signed?.filter(({ key }) => key !== word?.key);
  return {
    format: STORE_FORMAT,
    current: release.id,
    releases: releases.slice(0, LIMITS.releases),
    signed: word ? [word, ...(others ?? [])].slice(0, LIMITS.keys) : others,
    together: move,
  };
}

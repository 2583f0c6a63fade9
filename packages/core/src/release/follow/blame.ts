// Which live release, if any, is costing workers. Nothing here reads, waits or logs.
import { pathToFileURL } from 'node:url';
import type { Artifact } from '../../site/artifact.ts';
import type { Loss } from '../../site/lineup.ts';
import { isProvider } from '../../site/origins.ts';

const MINUTE = 60_000;
/** A release is found guilty of this many losses within the window. */
const MOST_LOSSES = 3;
const WINDOW = 10 * MINUTE;
/** For this long after a release went live, it answers for losses that name no module. */
export const PROBATION = 30 * MINUTE;

/** A live module. One that comes from a store has a `release`, which went live at `since`. */
export interface Suspect {
  artifact: Artifact;
  release?: string;
  since: number;
}

export interface Verdict {
  module: string;
  /** Whether the last loss named it. If not, it is only the latest to have changed. */
  isSure: boolean;
}

/** The module that failed to load, or else the innermost on the worker's last stack. */
export function namedBy({ failure, files }: Loss, suspects: Suspect[]): Suspect | undefined {
  if (failure) return suspects.find(({ artifact }) => artifact.server.name === failure.module);
  const callers = suspects.filter(({ artifact }) => !isProvider(artifact));
  const ownersOf = (file: string): Suspect[] =>
    callers.filter(({ artifact }) => file.startsWith(`${pathToFileURL(artifact.folder)}/`));
  return files.flatMap(ownersOf)[0];
}

/** Counts lost workers against releases. */
export class Blame {
  #losses: { release: string; weight: number; at: number }[] = [];

  /** Gives a verdict when a release has cost too many. Its count then starts again. */
  add(loss: Loss, suspects: Suspect[], now: number): Verdict | undefined {
    const named = namedBy(loss, suspects);
    const [latest] = suspects
      .filter(({ release, since }) => release && now - since < PROBATION)
      .sort((a, b) => b.since - a.since);
    const { artifact, release } = named ?? (loss.phase === 'serving' ? latest : undefined) ?? {};
    if (!artifact || !release) return undefined;

    // An operator's SIGKILL cannot be told from the kernel's, so it takes twice as many.
    const added = { release, weight: loss.isKilled ? 0.5 : 1, at: now };
    this.#losses = [...this.#losses.filter(({ at }) => now - at < WINDOW), added];
    const own = this.#losses.filter((each) => each.release === release);
    if (own.reduce((sum, { weight }) => sum + weight, 0) < MOST_LOSSES) return undefined;
    this.#losses = this.#losses.filter((each) => !own.includes(each));
    return { module: artifact.server.name, isSure: named !== undefined };
  }
}

import { pathToFileURL } from 'node:url';
import type { Artifact } from '../../site/artifact.ts';
import type { Loss } from '../../site/lineup.ts';
import { PROBATION } from './blame.ts';
import type { Linked } from './candidate.ts';
import type { FollowedStage } from './followed-stage.ts';

function ranIn({ files }: Loss, artifacts: Artifact[]): boolean {
  const folders = artifacts.map(({ folder }) => `${pathToFileURL(folder)}/`);
  return files.some((file) => folders.some((folder) => file.startsWith(folder)));
}

/**
 * Finds the stages that answer for a lost worker. A live release gets three chances and a stage
 * one, as other visitors' requests go down with each worker.
 */
export class StageBlame {
  readonly #warned = new WeakSet<FollowedStage>();

  /** Nothing if the loss is the live site's to answer for. */
  add(loss: Loss, stages: FollowedStage[], live: Linked): FollowedStage[] | undefined {
    const isOwn = ({ folder }: Artifact): boolean =>
      !live.artifacts.some((each) => each.folder === folder);
    const named = stages.filter(({ loaded }) => ranIn(loss, loaded?.artifacts.filter(isOwn) ?? []));
    if (named.length > 0) return named;
    if (loss.failure || loss.phase === 'starting' || ranIn(loss, live.artifacts)) return undefined;

    const [latest] = stages
      .filter(({ notice, changed }) => notice.staged && Date.now() - changed < PROBATION)
      .sort((a, b) => b.changed - a.changed);
    if (!latest) return undefined;
    // An operator's SIGKILL cannot be told from the kernel's, so it takes two.
    const isExcused = loss.isKilled && !this.#warned.has(latest);
    this.#warned.add(latest);
    return isExcused ? [] : [latest];
  }
}

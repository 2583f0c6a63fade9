import { type Diagnostic, EsmxError } from '@esmx/import';
import type { HeldSite } from './held-site.ts';
import type { Standing } from './lineup.ts';
import type { FileAddress, PublicFile } from './public-files.ts';
import type { Site } from './site.ts';
import { currentSite, type SiteSource } from './source.ts';
import type { OpenStage } from './stages.ts';

/** Whoever chooses the site: a follower in this process, or the supervisor's. */
export interface Guide {
  readonly standing: Standing;
  /** Looks at once, and gives what it has refused. */
  reload(): Promise<Diagnostic[]>;
  findFile(address: FileAddress): Promise<PublicFile | undefined> | undefined;
  close(): void;
}

/** The source of the production site. */
export class GuidedSource implements SiteSource {
  readonly #held: HeldSite;
  readonly #guide: Guide;

  constructor(held: HeldSite, guide: Guide) {
    this.#held = held;
    this.#guide = guide;
  }

  get current(): Site | undefined {
    return this.#held.live?.site;
  }

  get releases(): Record<string, string> {
    return this.#held.live?.lineup.releases ?? {};
  }

  get stages(): readonly OpenStage[] | undefined {
    return this.#held.stages.open;
  }

  get standing(): Standing {
    return this.#guide.standing;
  }

  get problems(): Diagnostic[] {
    return this.standing.problems;
  }

  settled(): Site {
    return currentSite(this);
  }

  async reload(): Promise<void> {
    const problems = await this.#guide.reload();
    if (problems.length > 0) throw new EsmxError(problems);
  }

  findFile(address: FileAddress): Promise<PublicFile | undefined> | undefined {
    return this.standing.followed.length > 0 || this.standing.takesMounts
      ? this.#guide.findFile(address)
      : undefined;
  }

  async close(): Promise<void> {
    this.#guide.close();
  }
}

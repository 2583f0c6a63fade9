// Stages as a serving process has them. Whoever follows the stores has tried them, and says which there are.
import type { Diagnostic } from '@esmx/import';
import type { Failure, Lineup } from './lineup.ts';
import type { Lots } from './lots.ts';
import { Site } from './site.ts';

/** The name of the query parameter that opens a preview, and of the cookie that keeps it open. */
export const PREVIEW = 'esmx-preview';

/** The live site with a stage's releases laid over it. */
export interface StagedLineup {
  /** Equal for the same stage on the same code. */
  key: string;
  lineup: Lineup;
  /** The modules that it does not share with the live site. */
  modules: string[];
}

/** How a stage stands with a hub. All of it is JSON. */
export interface StageNotice {
  name: string;
  /** The SHA-256 of its secret, which no serving process needs to know. */
  digest: string;
  lots: Lots;
  /** By module, its releases in the store. */
  releases: Record<string, string>;
  /** Whether those have been tried. Until then, `staged` is of its earlier ones. */
  isTried: boolean;
  staged?: StagedLineup;
  /** Why it cannot be shown. */
  problems: Diagnostic[];
}

/** A stage that has no `site` is still being tried, or has been refused. */
export interface OpenStage extends Omit<StageNotice, 'staged'> {
  site?: Site;
}

/** Where stages are served: this process, or workers. */
export interface StageHolder {
  /** Loads a stage's site, which nobody gets yet. Gives what failed, if anything did. */
  loadStage(staged: StagedLineup): Promise<Failure | undefined>;
  /** Makes these all the stages there are. */
  showStages(notices: StageNotice[]): Promise<void>;
}

type Load = (staged: StagedLineup) => Promise<Site | Failure>;

/** The stages that this process serves beside the live site. */
export class HeldStages implements StageHolder {
  /** Nothing while there are none, which is all that a request then looks at. */
  open: readonly OpenStage[] | undefined;
  readonly #load: Load;
  readonly #sites = new Map<string, Promise<Site | Failure>>();
  #latest: StageNotice[] = [];

  constructor(load: Load) {
    this.#load = load;
  }

  async loadStage(staged: StagedLineup): Promise<Failure | undefined> {
    const site = await this.#siteOf(staged);
    if (site instanceof Site) return undefined;
    this.#sites.delete(staged.key);
    return site;
  }

  async showStages(notices: StageNotice[]): Promise<void> {
    this.#latest = notices;
    const open = await Promise.all(
      notices.map(async ({ staged, ...stage }) => {
        const site = staged && (await this.#siteOf(staged));
        return { ...stage, site: site instanceof Site ? site : undefined };
      }),
    );
    if (this.#latest !== notices) return;
    this.open = open.length > 0 ? open : undefined;
    for (const key of this.#sites.keys()) {
      if (!notices.some(({ staged }) => staged?.key === key)) this.#sites.delete(key);
    }
  }

  #siteOf(staged: StagedLineup): Promise<Site | Failure> {
    const site = this.#sites.get(staged.key) ?? this.#load(staged);
    this.#sites.set(staged.key, site);
    return site;
  }
}

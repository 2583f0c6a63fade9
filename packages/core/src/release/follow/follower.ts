import { type Diagnostic, EsmxError } from '@esmx/import';
import { warn } from '../../report/log.ts';
import type { Linker } from '../../site/links.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import type { Site } from '../../site/site.ts';
import type { SiteSource } from '../../site/source.ts';
import { problemsOf } from '../diagnostics.ts';
import { announceLive, ProblemLog } from './announce.ts';
import { type Linked, releasesOf } from './candidate.ts';
import { firstSite } from './first-site.ts';
import { MissingFiles } from './missing-files.ts';
import { Retired } from './retired.ts';
import type { Stores } from './stores.ts';
import { type Occasion, Updater } from './updater.ts';

const MARK_INTERVAL = 60_000;

/** The source of the production site. It decides when to look for releases, and keeps the records. */
export class Follower implements SiteSource {
  readonly #stores: Stores;
  readonly #updater: Updater;
  readonly #missing: MissingFiles;
  readonly #log = new ProblemLog();
  #phase: 'starting' | 'following' | 'closed' = 'starting';
  /** Checks take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  #poll: NodeJS.Timeout | undefined;
  #marking: NodeJS.Timeout | undefined;

  /** `onWorn` is called once, when this process holds too much code that has been replaced. */
  static async start(hub: Linker, stores: Stores, onWorn: () => void): Promise<Follower> {
    const { live, isBehind } = await firstSite(hub, stores);
    const follower = new Follower(hub, stores, live, new Retired(onWorn));
    if (live.pins.size > 0) {
      await follower.#settle();
      // It may have had to start on earlier releases than it could have.
      if (isBehind) await follower.#check('poll');
    }
    follower.#phase = 'following';
    return follower;
  }

  private constructor(hub: Linker, stores: Stores, live: Linked, retired: Retired) {
    this.#stores = stores;
    this.#missing = new MissingFiles(hub.name, stores, () => this.#check('poll'));
    this.#updater = new Updater(hub, stores, live, {
      swapped: (changed) => this.#settle(changed),
      loaded: (site, modules) => {
        // Not during the start: a successor would load the same, and be recycled in its turn.
        if (this.#phase !== 'starting') retired.add(site, modules);
      },
    });
  }

  get current(): Site {
    return this.#updater.live.site;
  }

  get releases(): Record<string, string> {
    return releasesOf(this.#updater.live.pins);
  }

  get problems(): Diagnostic[] {
    return this.#log.problems;
  }

  settled(): Site {
    return this.current;
  }

  async reload(): Promise<void> {
    const problems = await this.#check('reload');
    if (problems.length > 0) throw new EsmxError(problems);
  }

  findFile(address: FileAddress): Promise<PublicFile | undefined> | undefined {
    return this.#updater.live.pins.size > 0 ? this.#missing.find(address) : undefined;
  }

  async close(): Promise<void> {
    this.#phase = 'closed';
    clearTimeout(this.#poll);
    clearInterval(this.#marking);
  }

  /** Never rejects. */
  #check(occasion: Occasion): Promise<Diagnostic[]> {
    const checked = this.#turn.then(async () => {
      if (this.#phase === 'closed') return [];
      const problems = await this.#updater.update(occasion).catch((error) => problemsOf(error));
      this.#log.replace(problems, { repeat: occasion === 'reload' });
      return this.problems;
    });
    this.#turn = checked;
    return checked;
  }

  /** Announces the live site, writes it down, and sees to it that it is watched. */
  async #settle(changed?: string[]): Promise<void> {
    const { live } = this.#updater;
    announceLive(live, changed);
    if (live.pins.size === 0 || this.#phase === 'closed') return;
    if (!this.#marking) {
      this.#marking = setInterval(() => this.#markUsed(), MARK_INTERVAL).unref();
      this.#schedule();
    }
    try {
      await this.#missing.keep(live.site);
      await this.#stores.remember(live.pins, 'good');
    } catch (error) {
      warn(`The last good copy was not saved.\n${new EsmxError(problemsOf(error)).message}`);
    }
  }

  #markUsed(): void {
    for (const [module, id] of this.#updater.live.pins) if (id) void module.markUsed(id);
    this.#missing.keep(this.current).catch(() => {});
  }

  #schedule(): void {
    const { pollInterval } = this.#stores;
    if (pollInterval === 0 || this.#phase === 'closed') return;
    const poll = (): unknown => this.#check('poll').then(() => this.#schedule());
    this.#poll = setTimeout(poll, pollInterval).unref();
  }
}

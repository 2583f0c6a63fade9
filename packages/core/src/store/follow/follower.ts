import { type Diagnostic, EsmxError, formatDiagnostic } from '@esmx/import';
import { log, warn } from '../../operate/log.ts';
import { swapTimings } from '../../operate/timings.ts';
import type { Linker } from '../../site/links.ts';
import type { FileAddress, PublicFile } from '../../site/public-files.ts';
import { Site, type SiteSource } from '../../site/site.ts';
import { diagnose, problemsOf } from '../diagnostics.ts';
import { gather, releasesOf } from './candidate.ts';
import { firstSite, type Live } from './first-site.ts';
import { MissingFiles } from './missing-files.ts';
import { Retired } from './retired.ts';
import type { Pins, Stores } from './stores.ts';
import { affectedModules, loadOnTrial } from './trial.ts';

const MARK_INTERVAL = 60_000;
const MOST_REFUSALS = 100;

/** The production site. It follows its stores, and swaps only to what has linked and loaded. */
export class Follower implements SiteSource {
  current: Site;
  /** What stands between the stores' current releases and the live ones. */
  problems: Diagnostic[] = [];
  /** Not during the start: a successor would load the same, and be recycled in its turn. */
  #retired: Retired | undefined;
  readonly #hub: Linker;
  readonly #stores: Stores;
  readonly #missing: MissingFiles;
  #live: Live;
  /** Candidates that did not link or load. Trying them again would give the same. */
  readonly #refused = new Map<string, unknown>();
  /** Checks take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  #poll: NodeJS.Timeout | undefined;
  #marking: NodeJS.Timeout | undefined;
  #isClosed = false;

  static async start(hub: Linker, stores: Stores): Promise<Follower> {
    const follower = new Follower(hub, stores, await firstSite(hub, stores));
    if (follower.#live.pins.size > 0) {
      await follower.#settle();
      // It may have had to start on earlier releases than it could have.
      if (follower.#live.isBehind) await follower.#check(false);
    }
    follower.#retired = new Retired();
    return follower;
  }

  private constructor(hub: Linker, stores: Stores, live: Live) {
    this.#hub = hub;
    this.#stores = stores;
    this.#live = live;
    this.current = live.site;
    this.#missing = new MissingFiles(hub.name, stores, () => this.#check(false));
  }

  get releases(): Record<string, string> {
    return releasesOf(this.#live.pins);
  }

  async reload(): Promise<void> {
    const problems = await this.#check(true);
    if (problems.length > 0) throw new EsmxError(problems);
  }

  findFile(address: FileAddress): Promise<PublicFile | undefined> | undefined {
    return this.#live.pins.size > 0 ? this.#missing.find(address) : undefined;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#poll);
    clearInterval(this.#marking);
  }

  /** Never rejects. `isAsked` reads the local modules again too, and forgets past refusals. */
  #check(isAsked: boolean): Promise<Diagnostic[]> {
    const checked = this.#turn.then(async () => {
      if (this.#isClosed) return [];
      if (isAsked) this.#refused.clear();
      const problems = await this.#update(isAsked).catch((error) => problemsOf(error));
      this.#report(problems, isAsked);
      return this.problems;
    });
    this.#turn = checked;
    return checked;
  }

  async #update(isAsked: boolean): Promise<Diagnostic[]> {
    const began = performance.now();
    const problems: Diagnostic[] = [];
    const offered: Pins = new Map();
    await Promise.all(
      [...this.#live.pins].map(async ([module, live]) => {
        try {
          const id = await module.refresh();
          if (id && id !== live) offered.set(module, id);
          if (live && !id) problems.push(diagnose.notInStore(module.name, module.store));
        } catch (error) {
          problems.push(...problemsOf(error));
        }
      }),
    );
    if (offered.size === 0 && !isAsked) return problems;
    const together = await this.#attempt(offered, began);
    if (together.length === 0 || offered.size < 2) return [...problems, ...together];

    // One team's broken release must not hold up another's, and one may need another first.
    for (;;) {
      const [waiting, refusals] = [offered.size, [] as Diagnostic[]];
      for (const [module, id] of offered) {
        const refusal = await this.#attempt(new Map([[module, id]]), began);
        if (refusal.length === 0) offered.delete(module);
        refusals.push(...refusal);
      }
      const left = await this.#withoutOne(offered, began);
      if (offered.size === waiting && !left) return [...problems, ...refusals];
    }
  }

  /** Releases that only fit together are tried as a group, less each one that may be at fault. */
  async #withoutOne(offered: Pins, began: number): Promise<boolean> {
    for (const suspect of offered.size > 2 ? offered.keys() : []) {
      const rest = new Map([...offered].filter(([module]) => module !== suspect));
      if ((await this.#attempt(rest, began)).length > 0) continue;
      for (const module of rest.keys()) offered.delete(module);
      return true;
    }
    return false;
  }

  /** Swaps to the live releases with these changes, or says why not. */
  async #attempt(changes: Pins, began: number): Promise<Diagnostic[]> {
    const pins = new Map([...this.#live.pins, ...changes]);
    let key: string | undefined;
    try {
      const candidate = await gather(this.#hub, this.#stores, async (module) =>
        pins.has(module) ? pins.get(module) : module.refresh(),
      );
      key = candidate.key;
      if (key === this.#live.key) return [];
      if (this.#refused.has(key)) throw this.#refused.get(key);
      const site = new Site(candidate.artifacts);
      const affected = affectedModules(site, this.current);
      try {
        await loadOnTrial(site, affected, this.current);
        await this.#swap({ ...candidate, site }, began);
      } finally {
        this.#retired?.add(site, affected);
      }
      return [];
    } catch (error) {
      if (this.#refused.size >= MOST_REFUSALS) this.#refused.clear();
      // A download that failed has no key yet, so it is tried again.
      if (key) this.#refused.set(key, error);
      const names = [...changes].map(([{ name }, id]) => `${name} ${id}`).join(', ');
      return problemsOf(error).map((problem) =>
        names ? { ...problem, cause: `Refused ${names}. ${problem.cause}` } : problem,
      );
    }
  }

  async #swap(next: Live, began: number): Promise<void> {
    const old = this.#live;
    this.#live = next;
    this.current = next.site;
    const { releases } = this;
    const changed = next.artifacts
      .filter(({ client, server, folder }) => {
        const was = old.artifacts.find((artifact) => artifact.folder === folder);
        return was?.client.hash !== client.hash || was.server.hash !== server.hash;
      })
      .map(({ server }) => server.name);
    swapTimings.publish({ duration: performance.now() - began, changed, releases });
    await this.#settle(changed);
  }

  /** Announces the live site, writes it down, and sees to it that it is watched. */
  async #settle(changed?: string[]): Promise<void> {
    const { artifacts, pins, site } = this.#live;
    const { releases } = this;
    for (const { name, version } of artifacts.map(({ server }) => server)) {
      const source = Object.hasOwn(releases, name) ? `release ${releases[name]}` : 'local build';
      if (changed?.includes(name) ?? true) log(`Live: ${name} ${version}, ${source}`);
    }
    if (pins.size === 0 || this.#isClosed) return;
    if (!this.#marking) {
      this.#marking = setInterval(() => this.#markUsed(), MARK_INTERVAL).unref();
      this.#schedule();
    }
    try {
      await this.#missing.keep(site);
      await this.#stores.remember(pins, 'good');
    } catch (error) {
      warn(`The last good copy was not saved.\n${new EsmxError(problemsOf(error)).message}`);
    }
  }

  #markUsed(): void {
    for (const [module, id] of this.#live.pins) if (id) void module.markUsed(id);
    this.#missing.keep(this.current).catch(() => {});
  }

  #schedule(): void {
    const { pollInterval } = this.#stores;
    if (pollInterval === 0 || this.#isClosed) return;
    const poll = (): unknown => this.#check(false).then(() => this.#schedule());
    this.#poll = setTimeout(poll, pollInterval).unref();
  }

  /** Logs a problem when it appears, and not on every poll while it lasts. */
  #report(problems: Diagnostic[], isAsked: boolean): void {
    const known = new Set(isAsked ? [] : this.problems.map(formatDiagnostic));
    const found = new Map(problems.map((problem) => [formatDiagnostic(problem), problem]));
    for (const text of found.keys()) {
      if (!known.has(text)) warn(`The live site stays as it is.\n${text}`);
    }
    if (this.problems.length > 0 && found.size === 0) log('The site is up to date again.');
    this.problems = [...found.values()];
  }
}

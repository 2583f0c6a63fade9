import { pathToFileURL } from 'node:url';
import type { Origin } from '../../report/origin.ts';
import type { Change, Failure, Lineup, Outcome, SiteHolder, Standing } from '../../site/lineup.ts';
import { Origins } from '../../site/origins.ts';
import type { StagedLineup, StageHolder, StageNotice } from '../../site/stages.ts';
import type { Member } from './member.ts';

/** Keeps all workers on one site. None swaps until every one has loaded the next. */
export class Agreement implements SiteHolder, StageHolder {
  readonly #members: ReadonlySet<Member>;
  readonly #onWorn: (member: Member) => void;
  #live: Lineup | undefined;
  #standing: Standing | undefined;
  #stages: StageNotice[] = [];
  #adopting: Promise<unknown> | undefined;

  /** `onWorn` hears of each worker that loads more than the site that it started with. */
  constructor(members: ReadonlySet<Member>, onWorn: (member: Member) => void) {
    this.#members = members;
    this.#onWorn = onWorn;
  }

  adopt(change: Change): Promise<Outcome | undefined> {
    const adopting = this.#adopt(change).finally(() => {
      this.#adopting = undefined;
    });
    this.#adopting = adopting;
    return adopting;
  }

  /** One worker goes first, so that code which passed its trial and still ends it costs no more. */
  async loadStage(staged: StagedLineup): Promise<Failure | undefined> {
    const load = async (member: Member): Promise<Failure | undefined> => {
      const answer = await member.line.ask('loadStage', staged);
      if (answer) return answer.failure;
      if (member.hasLeft) return undefined;
      const [module = ''] = staged.modules;
      const problem = 'a worker ended meanwhile.';
      return { kind: 'export', module, name: module, severity: 'fatal', problem };
    };
    const [first, ...others] = this.#joined();
    const failure =
      (first && (await load(first))) ?? (await Promise.all(others.map(load))).find(Boolean);
    if (failure) for (const member of this.#joined()) this.#onWorn(member);
    return failure;
  }

  async showStages(notices: StageNotice[]): Promise<void> {
    const keys = notices.map(({ staged }) => staged?.key);
    const isReplacing = this.#stages.some(({ staged }) => staged && !keys.includes(staged.key));
    this.#stages = notices;
    const members = this.#joined();
    if (isReplacing) for (const member of members) this.#onWorn(member);
    await Promise.all(members.map(({ line }) => line.ask('showStages', notices)));
  }

  /** Whose code a lost worker was running, by the URLs of the built files on its stack. */
  originOf(files: string[]): Origin | undefined {
    const lineups = [this.#live, ...this.#stages.map(({ staged }) => staged?.lineup)].flatMap(
      (lineup) => lineup ?? [],
    );
    for (const file of files) {
      for (const { artifacts, releases, stage } of lineups) {
        // Not by the folder above, which all releases of a module share.
        const own = artifacts.filter(({ folder }) => file.startsWith(`${pathToFileURL(folder)}/`));
        const origins = new Origins(own, releases, stage);
        const module = origins.moduleOf(file);
        if (module) return origins.of(module);
      }
    }
    return undefined;
  }

  stand(standing: Standing): void {
    this.#standing = standing;
    for (const { line } of this.#joined()) void line.ask('stand', standing);
  }

  /** Gives a new worker the live site, and ends it if it cannot load what the others have. */
  async admit(member: Member): Promise<void> {
    while (this.#adopting) await this.#adopting;
    const lineup = this.#live as Lineup;
    const { line } = member;
    member.hasSite = true;
    if (this.#standing) void line.ask('stand', this.#standing);
    // Both at once, so that a swap which begins meanwhile comes after them.
    const loading = line.ask('load', { lineup, modules: Object.keys(lineup.releases) });
    const showing = line.ask('show');
    const refusal = (await loading)?.refusal;
    if (refusal) member.kill(refusal);
    await (refusal ? member.ended : showing);
    if (this.#stages.length > 0) await line.ask('showStages', this.#stages);
  }

  #joined(): Member[] {
    return [...this.#members].filter(({ hasSite }) => hasSite);
  }

  async #adopt(change: Change): Promise<Outcome | undefined> {
    const members = this.#joined();
    for (const member of members) this.#onWorn(member);
    // One that dies meanwhile has no say: the live release may be what kills it.
    const answers = await Promise.all(members.map(({ line }) => line.ask('load', change)));
    const outcomes = answers.filter((answer) => answer !== undefined);
    const refused = outcomes.find(({ refusal }) => refusal);
    if (refused) return refused;

    const named = outcomes.flatMap(({ flaws }) => flaws.map((flaw) => [flaw.name, flaw] as const));
    const flaws = [...new Map(named).values()];
    this.#live = { ...change.lineup, flaws: [...change.lineup.flaws, ...flaws] };
    await Promise.all(members.map(({ line }) => line.ask('show')));
    return outcomes.length > 0 ? { flaws } : undefined;
  }
}

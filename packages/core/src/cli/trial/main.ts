// The process in which a site is tried. It is the hub as a worker would run it, with no visitors.
import { Line } from '../../child/line.ts';
import { watchSelf } from '../../child/watch-self.ts';
import { Esmx } from '../../esmx.ts';
import { COMMAND } from '../../module/command.ts';
import { loadBuiltOptions } from '../../project/load-options.ts';
import type { TrialSetup, TrialVerbs } from '../../release/follow/trial-process.ts';
import type { Failure, Lineup, Step } from '../../site/lineup.ts';
import { FixedSource } from '../../site/source.ts';
import { siteOf, stackOf, takeImport } from '../../site/steps.ts';
import { surviveErrors } from '../lifetime.ts';
import { runServer } from '../run-server.ts';
import { PrivatePort } from './private-port.ts';
import { visit } from './visit.ts';

type Take = (step: Step) => Promise<Failure | undefined>;

async function open(setup: TrialSetup, lineup: Lineup): Promise<Take> {
  const { root, timeout, memory } = setup;
  watchSelf({ stall: timeout / 2, memory: memory * 1024 * 1024 });
  const port = await PrivatePort.claim();
  const options = setup.options ?? (await loadBuiltOptions(root));
  const site = siteOf(lineup);
  const esmx = new Esmx(options, { source: async () => new FixedSource(site) });
  await esmx.init(COMMAND.start);
  // Only for pages, as the hub's own server may do more than listen.
  let serving: ReturnType<PrivatePort['serverOf']> | undefined;
  return (step) => {
    if (step.kind !== 'page') return takeImport(site, step);
    serving ??= port.serverOf(() => runServer(esmx, options));
    return visit(serving, step, timeout);
  };
}

process.setSourceMapsEnabled(true);
surviveErrors();
process.on('disconnect', () => process.exit());

let take: Take;
const verbs: TrialVerbs = {
  async open(setup, lineup) {
    try {
      take = await open(setup, lineup);
      return true;
    } catch (error) {
      return stackOf(error);
    }
  },
  take: async (step) => (await take(step)) ?? 'passed',
};
new Line(process, verbs);

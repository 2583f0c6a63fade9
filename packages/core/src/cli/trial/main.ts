// The process in which a site is tried. It is the hub as a worker would run it, with no visitors.
import { setTimeout as sleep } from 'node:timers/promises';
import { Line } from '../../child/line.ts';
import { watchSelf } from '../../child/watch-self.ts';
import { COMMAND } from '../../module/command.ts';
import { loadBuiltOptions } from '../../project/load-options.ts';
import type { EsmxOptions } from '../../project/options.ts';
import type { TrialSetup, TrialVerbs } from '../../release/follow/trial-process.ts';
import type { Failure, Lineup, Step } from '../../site/lineup.ts';
import type { Site } from '../../site/site.ts';
import { FixedSource } from '../../site/source.ts';
import { siteOf, stackOf, takeImport } from '../../site/steps.ts';
import { surviveErrors } from '../lifetime.ts';
import { PrivatePort } from './private-port.ts';

type Take = (step: Step) => Promise<Failure | undefined>;

/** For the hub's own server, before the first page's time begins to run. */
const SERVER_PATIENCE = 30_000;

async function startServer(options: EsmxOptions, site: Site): Promise<void> {
  const [{ Esmx }, { runServer }] = await Promise.all([
    import('../../esmx.ts'),
    import('../run-server.ts'),
  ]);
  const esmx = new Esmx(options, { source: async () => new FixedSource(site) });
  await esmx.init(COMMAND.start);
  await runServer(esmx, options);
}

async function open(setup: TrialSetup, lineup: Lineup): Promise<Take> {
  const { root, timeout, memory, hasPages } = setup;
  watchSelf({ stall: timeout / 2, memory: memory * 1024 * 1024 });
  const port = await PrivatePort.claim();
  const options = setup.options ?? (await loadBuiltOptions(root));
  const site = siteOf(lineup);
  if (!hasPages) return (step) => takeImport(site, step);

  const { visit } = await import('./visit.ts');
  // If it fails, so does each page, on the live site too.
  const serving = port.serverOf(() => startServer(options, site));
  await Promise.race([serving.catch(() => {}), sleep(SERVER_PATIENCE)]);
  return (step) => (step.kind === 'page' ? visit(serving, step, timeout) : takeImport(site, step));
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

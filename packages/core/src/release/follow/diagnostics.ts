import type { Diagnostic } from '@esmx/import';
import type { Failure } from '../../site/lineup.ts';
import { diagnose as stores } from '../diagnostics.ts';

/** The catalogue of problems with releases that misbehave. */
export const diagnose = {
  stepFailed: ({ kind, module, name, problem }: Failure): Diagnostic =>
    kind === 'page'
      ? {
          code: 'TRIAL_FAILED',
          module,
          cause: `Rendering "${name}", one of its checkPaths, failed: ${problem}`,
          remedy:
            'Mend that page and publish again, or run "esmx rollback". The hub asks for it as a visitor who is not signed in.',
        }
      : stores.trialFailed(module, name, problem),
  noTrial: (problem: string): Diagnostic => ({
    code: 'NO_TRIAL',
    cause: `The process that tries releases did not start: ${problem}`,
    remedy:
      "Let the hub start processes, and check that trial.memory leaves room for the hub's options.",
  }),
  setAside: (module: string, release: string, account: string): Diagnostic => ({
    code: 'SET_ASIDE',
    module,
    cause: `Refused ${module} ${release}. It went live, and then cost one worker after another. The last ${account}`,
    remedy:
      'Publish a mended release, or run "esmx rollback". SIGHUP has the hub try this one again.',
  }),
  notLive: (
    module: string,
    release: string,
    hub: string,
    reason: string,
    stage?: string,
  ): Diagnostic => ({
    code: 'NOT_LIVE',
    module,
    cause: stage
      ? `Release ${release} is in the stage "${stage}", but not open at ${hub}: ${reason}.`
      : `Release ${release} is current in the store, but not live at ${hub}: ${reason}.`,
    remedy: `Mend it and publish again, or run "esmx ${stage ? 'stage --drop' : 'rollback'}". If the hub gave no reason, see its log, and check that it polls this store.`,
  }),
  notAHub: (url: string, status: number): Diagnostic => ({
    code: 'NOT_LIVE',
    cause: `The store was changed, but ${url} answered ${status}, and not as a hub does.`,
    remedy:
      'Give --wait an address at which /__esmx/release reaches a hub. Hubs of Esmx 0.1.0 cannot be waited for.',
  }),
};

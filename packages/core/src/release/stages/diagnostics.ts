import { type Diagnostic, suggest } from '@esmx/import';
import { LIMITS } from '../format.ts';

/** The catalogue of problems with stages. */
export const diagnose = {
  noStage: (name: string, known: string[]): Diagnostic => ({
    code: 'NO_SUCH_STAGE',
    cause: `The store has no stage "${name}". ${suggest(name, known)}`.trim(),
    remedy: 'Name one that "esmx stage" lists, or begin it with "esmx publish --stage".',
  }),
  tooMany: (known: string[]): Diagnostic => ({
    code: 'STAGE_LIMIT',
    cause: `A store holds at most ${LIMITS.stages} stages, and this one has ${known.join(', ')}.`,
    remedy: 'Promote or drop one with "esmx stage", or add the release to one of them.',
  }),
  overShared: (name: string, most: number): Diagnostic => ({
    code: 'STAGE_LIMIT',
    cause: `A visitor is in one stage at most, and the others leave ${most}% for "${name}".`,
    remedy: 'Ask for less, or lower the share of another stage first.',
  }),
  unlinked: (name: string): Diagnostic => ({
    code: 'WOULD_BREAK',
    cause: `The stage "${name}" does not link with the store's modules, so nothing was changed.`,
    remedy: 'Mend what follows, and add those builds to it with "esmx publish --stage".',
  }),
  wouldUnlink: (name: string): Diagnostic => ({
    code: 'WOULD_BREAK',
    cause: `The stage "${name}" has visitors, and would not link with this release, so nothing was changed.`,
    remedy: 'Mend what follows. To replace several of its releases, set --share 0 first.',
  }),
  undoingBreaks: (modules: string[]): Diagnostic => ({
    code: 'WOULD_BREAK',
    cause: `The releases from before the promotion of ${modules.join(', ')} do not link with the store's modules, so nothing was changed.`,
    remedy: 'First roll back what has been published since and needs them, as shown below.',
  }),
  keyNeeded: (): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    cause: "The store's stages are signed, so hubs with a key would not follow an unsigned change.",
    remedy: 'Give the key with --key or ESMX_SIGNING_KEY. If no hub has a key, use --force.',
  }),
  aheadOfTime: (): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    cause: "The store's stages were last changed in the future: a clock is wrong, or it is forged.",
    remedy: "Set this machine's clock. If that is right, use --force.",
  }),
  untrusted: (what: string): Diagnostic => ({
    code: 'BAD_SIGNATURE',
    cause: `${what} is not signed by a key that this hub trusts.`,
    remedy: 'Run the last "esmx stage" or "esmx publish --stage" again with --key.',
  }),
  replayed: (store: string): Diagnostic => ({
    code: 'DOWNGRADE_REFUSED',
    cause: `The list of stages in ${store} is older than one that this hub has seen.`,
    remedy: 'Find what put it back, such as a sync or a cache. Then change a stage with --key.',
  }),
  unfinished: (): Diagnostic => ({
    code: 'PUBLISH_UNFINISHED',
    cause: 'The move was cut short. Hubs take all of it or none, but the store may show only part.',
    remedy: 'Mend what follows, and run the command again.',
  }),
  setAside: (account: string): Diagnostic => ({
    code: 'SET_ASIDE',
    cause: `It cost a worker, which ${account}`,
    remedy: 'Add a mended release to the stage, or drop it. SIGHUP has the hub try it again.',
  }),
  unused: (modules: string[]): Diagnostic => ({
    code: 'STAGE_UNUSED',
    cause: `This site takes none of its modules from the store: ${modules.join(', ')}.`,
    remedy: 'Stage a module that the hub links or mounts. A hub itself cannot be staged.',
  }),
};

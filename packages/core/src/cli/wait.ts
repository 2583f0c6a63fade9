import { setTimeout as sleep } from 'node:timers/promises';
import { type Diagnostic, EsmxError } from '@esmx/import';
import { diagnose } from '../release/follow/diagnostics.ts';
import { WITHDRAWN } from '../release/format.ts';
import type { Moved } from '../release/publish/move.ts';
import { reasonOf, send } from '../release/storage/network.ts';
import { diagnose as usage } from '../report/diagnostics.ts';
import { RELEASE_PATH, type ReleaseAnswer } from '../serve/health.ts';
import type { Invocation } from './command.ts';
import { wholeNumber } from './flags.ts';

const PAUSE = 250;
const ANSWER_TIMEOUT = 10_000;
const DEFAULT_TIMEOUT = 120_000;
const LONGEST_TIMEOUT = 60 * 60 * 1000;

interface Wanted {
  module: string;
  release: string;
  stage?: string;
  /** Whether it was current before this command, so that a hub's refusal may be an old one. */
  wasCurrent: boolean;
}

/** The hub's answer, or why there was none, where that may pass. */
async function ask(hub: URL, { module, release, stage }: Wanted): Promise<ReleaseAnswer | string> {
  const url = new URL(hub.origin + hub.pathname.replace(/\/$/, '') + RELEASE_PATH);
  url.search = String(
    new URLSearchParams({
      module,
      id: release === WITHDRAWN ? 'none' : release,
      ...(stage && { stage }),
    }),
  );
  let response: Response;
  try {
    response = await send(url, { signal: AbortSignal.timeout(ANSWER_TIMEOUT) });
  } catch (error) {
    return `it did not answer (${reasonOf(error)})`;
  }
  const answer = (await response.json().catch(() => undefined)) as ReleaseAnswer | undefined;
  if (response.status >= 500) return `it answered ${response.status}`;
  if (typeof answer?.state === 'string' && Array.isArray(answer.problems)) return answer;
  throw new EsmxError(diagnose.notAHub(url.origin + url.pathname, response.status));
}

/** Why the release is not live, and whether waiting longer is of no use. */
function judge(
  answer: ReleaseAnswer | string,
  isOld: (answer: ReleaseAnswer) => boolean,
): { reason: string; isFinal: boolean; problems?: Diagnostic[] } {
  if (typeof answer === 'string') return { reason: answer, isFinal: false };
  const { state, problems } = answer;
  if (state === 'refused') return { reason: 'it refused it', isFinal: !isOld(answer), problems };
  if (state === 'pending') return { reason: 'it did not take it in time', isFinal: false };
  return { reason: 'it takes no such module from a store', isFinal: true };
}

async function waitAt(hub: URL, wanted: Wanted, timeout: number): Promise<void> {
  const deadline = Date.now() + timeout;
  let first: ReleaseAnswer | undefined;
  // A job that is run again deserves the verdict of the hub's next try.
  const isOld = ({ tries }: ReleaseAnswer): boolean =>
    wanted.wasCurrent && tries !== undefined && tries === first?.tries;
  for (; ; await sleep(PAUSE)) {
    const answer = await ask(hub, wanted);
    if (typeof answer !== 'string') {
      if (answer.state === 'live') return;
      first ??= answer;
    }
    const { reason, isFinal, problems = [] } = judge(answer, isOld);
    if (!isFinal && Date.now() < deadline) continue;
    const { module, release, stage } = wanted;
    const problem = diagnose.notLive(module, release, hub.origin, reason, stage);
    throw new EsmxError([problem, ...problems]);
  }
}

/**
 * Checks `--wait` before anything is written. It gives a function that returns when releases are
 * live on every hub named, or open there in `stage`, and otherwise throws the reason.
 */
export function planWait(
  flags: Invocation['flags'],
  command: string,
): (moved: Moved[], stage?: string) => Promise<void> {
  const limit = wholeNumber(flags['wait-timeout'], '--wait-timeout', [0, LONGEST_TIMEOUT], command);
  const bad = (problem: string): EsmxError => new EsmxError(usage.badUsage(problem, command));
  if (flags.wait === undefined && limit !== undefined) throw bad('--wait-timeout needs --wait.');
  const hubs = (typeof flags.wait === 'string' ? flags.wait.split(',') : []).map((text) => {
    if (/^\s*https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
    throw bad(`--wait is "${text}", which is not a hub's URL, such as http://10.0.0.5:3000.`);
  });
  return async (moved, stage) => {
    const waits = moved.flatMap(({ module, release, replaced }) => {
      const wanted = { module, release: release.id, stage, wasCurrent: replaced === release.id };
      return hubs.map((hub) => waitAt(hub, wanted, limit ?? DEFAULT_TIMEOUT));
    });
    await Promise.all(waits);
    // Not on stdout, where --json is.
    for (const { origin } of hubs) console.error(`[esmx] ${stage ? 'Open' : 'Live'} at ${origin}`);
  };
}

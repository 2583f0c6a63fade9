import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Diagnostic } from '@esmx/import';
import { shareOf } from '../site/lots.ts';
import type { SiteSource } from '../site/source.ts';
import type { OpenStage } from '../site/stages.ts';
import { sendPlain } from './errors.ts';

const PREFIX = '/__esmx/';
export const RELEASE_PATH = `${PREFIX}release`;

/** How one release stands with a hub. */
export interface ReleaseAnswer {
  state: 'live' | 'refused' | 'pending' | 'unfollowed';
  problems: Diagnostic[];
  /** How often it has been tried, if it will be again. */
  tries?: number;
}

/** What a server says of itself to balancers and operators. */
export class Health {
  readonly #showsStatus: boolean;
  #state: 'serving' | 'draining' = 'serving';

  constructor(showsStatus = false) {
    this.#showsStatus = showsStatus;
  }

  /** The server has been told to stop, so it no longer reports ready. */
  drain(): void {
    this.#state = 'draining';
  }

  /** Answers the liveness, readiness, release and status requests. Says whether this was one. */
  answer(source: SiteSource, req: IncomingMessage, res: ServerResponse): boolean {
    if (!req.url?.startsWith(PREFIX)) return false;
    const [name] = req.url.slice(PREFIX.length).split('?');
    const ready = source.current !== undefined && this.#state === 'serving';
    if (name === 'live') sendPlain(res, 200);
    else if (name === 'ready') sendPlain(res, ready ? 200 : 503);
    else if (name === 'release') sendJson(res, releaseOf(source, req.url));
    else if (name !== 'status') return false;
    else if (this.#showsStatus) sendJson(res, statusOf(source, ready));
    else sendPlain(res, 404);
    return true;
  }
}

function sendJson(res: ServerResponse, value: object): void {
  res.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
  res.end(`${JSON.stringify(value, null, 2)}\n`);
}

/** A stack is for the log alone. */
function briefly({ code, module, cause }: Diagnostic): Omit<Diagnostic, 'remedy'> {
  return { code, module, cause: cause.split('\n')[0] ?? '' };
}

/** This needs no option: it tells only of a release whose id, which no page shows, the asker knows. */
function releaseOf({ releases, standing, stages }: SiteSource, url: string): ReleaseAnswer {
  const query = new URLSearchParams(url.split('?')[1]);
  const [module, id] = [query.get('module') ?? '', query.get('id') ?? ''];
  if (query.has('stage')) {
    const stage = stages?.find(({ name }) => name === query.get('stage'));
    return stagedReleaseOf(stage, module, id);
  }
  if (id === 'none' && !Object.hasOwn(releases, module)) return { state: 'live', problems: [] };
  if (!standing?.followed.includes(module)) {
    return { state: standing?.takesMounts ? 'pending' : 'unfollowed', problems: [] };
  }
  if (releases[module] === id) return { state: 'live', problems: [] };
  const problems = standing.problems
    .filter(({ cause }) => cause.startsWith(`Refused ${module} ${id}. `))
    .map((problem) => ({ ...briefly(problem), remedy: problem.remedy }));
  if (problems.length === 0) return { state: 'pending', problems };
  return { state: 'refused', problems, tries: standing.tries[id] };
}

function stagedReleaseOf(stage: OpenStage | undefined, module: string, id: string): ReleaseAnswer {
  if (stage?.releases[module] !== id || !stage.isTried) return { state: 'pending', problems: [] };
  const problems = stage.problems.map((each) => ({ ...briefly(each), remedy: each.remedy }));
  if (!stage.site) return { state: 'refused', problems };
  return { state: stage.site.releases[module] === id ? 'live' : 'unfollowed', problems };
}

function stageStatusOf({ name, site, lots, releases, problems }: OpenStage): object {
  const isOpen = site !== undefined;
  return { name, isOpen, share: shareOf(lots), releases, problems: problems.map(briefly) };
}

function statusOf({ current, releases, problems, stages }: SiteSource, ready: boolean): object {
  const modules = [...(current?.composition.modules ?? [])].map(([name, { server }]) => [
    name,
    { version: server.version, release: Object.hasOwn(releases, name) ? releases[name] : null },
  ]);
  return {
    pid: process.pid,
    ready,
    modules: Object.fromEntries(modules),
    problems: problems.map(briefly),
    stages: stages?.map(stageStatusOf),
  };
}

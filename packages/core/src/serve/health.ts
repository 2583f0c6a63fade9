import type { IncomingMessage, ServerResponse } from 'node:http';
import type { SiteSource } from '../site/source.ts';
import { sendPlain } from './errors.ts';

const PREFIX = '/__esmx/';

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

  /** Answers the liveness, readiness and status requests. Says whether this was one. */
  answer(source: SiteSource, req: IncomingMessage, res: ServerResponse): boolean {
    if (!req.url?.startsWith(PREFIX)) return false;
    const [name] = req.url.slice(PREFIX.length).split('?');
    const ready = source.current !== undefined && this.#state === 'serving';
    if (name === 'live') sendPlain(res, 200);
    else if (name === 'ready') sendPlain(res, ready ? 200 : 503);
    else if (name !== 'status') return false;
    else if (!this.#showsStatus) sendPlain(res, 404);
    else {
      res.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
      res.end(`${JSON.stringify(statusOf(source, ready), null, 2)}\n`);
    }
    return true;
  }
}

function statusOf({ current, releases, problems }: SiteSource, ready: boolean): object {
  const modules = [...(current?.composition.modules ?? [])].map(([name, { server }]) => [
    name,
    { version: server.version, release: Object.hasOwn(releases, name) ? releases[name] : null },
  ]);
  return {
    pid: process.pid,
    ready,
    modules: Object.fromEntries(modules),
    // A stack is for the log alone.
    problems: problems.map(({ code, module, cause }) => ({
      code,
      module,
      cause: cause.split('\n')[0],
    })),
  };
}

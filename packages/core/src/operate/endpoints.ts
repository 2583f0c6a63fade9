import type { IncomingMessage, ServerResponse } from 'node:http';
import { sendPlain } from '../http/errors.ts';
import type { State } from '../state.ts';

export const ENDPOINTS = '/__esmx/';

function statusOf({ sites, isDraining }: State): object {
  const { current, releases = {}, problems = [] } = sites ?? {};
  const modules = [...(current?.composition.modules ?? [])].map(([name, { server }]) => [
    name,
    { version: server.version, release: Object.hasOwn(releases, name) ? releases[name] : null },
  ]);
  return {
    pid: process.pid,
    ready: Boolean(current) && !isDraining,
    modules: Object.fromEntries(modules),
    // A stack is for the log alone.
    problems: problems.map(({ code, module, cause }) => ({
      code,
      module,
      cause: cause.split('\n')[0],
    })),
  };
}

/** Answers the liveness, readiness and status requests. Says whether this was one. */
export function answerEndpoint(state: State, req: IncomingMessage, res: ServerResponse): boolean {
  const [name] = (req.url ?? '').slice(ENDPOINTS.length).split('?');
  if (name === 'live') sendPlain(res, 200);
  else if (name === 'ready') sendPlain(res, state.sites?.current && !state.isDraining ? 200 : 503);
  else if (name !== 'status') return false;
  else if (!state.options.statusEndpoint) sendPlain(res, 404);
  else {
    res.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'no-store' });
    res.end(`${JSON.stringify(statusOf(state), null, 2)}\n`);
  }
  return true;
}

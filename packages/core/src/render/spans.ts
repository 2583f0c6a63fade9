// The spans and metrics of a page, its loaders and its apps. None of this runs without an SDK.
import { loaderTimings, matchedRoutes, routerWork } from '../report/channels.ts';
import { typeOf } from '../report/origin.ts';
import { attributesOf, type Telemetry, telemetry } from '../report/telemetry.ts';
import { Account } from './account.ts';
import { untilEnd } from './limits.ts';
import type { RenderContext } from './render-context.ts';
import { findServerSpan, type ServerSpan } from './server-span.ts';

/** What a router is about to run. It runs whatever `run` is afterwards. Its fields never change. */
interface Work {
  readonly kind: 'loader' | 'app';
  readonly route?: string;
  /** Asked at the end, when a lazy widget has loaded. */
  clues(): unknown[];
  /** A redirect, for one, is thrown too. */
  isFault(thrown: unknown): boolean;
  run(): unknown;
}

/** The renders whose router has announced work, as version 0.1.0 does not. */
const announcing = new WeakSet<Account>();
const requests = new WeakMap<Account, ServerSpan | undefined>();
let isListening = false;

function traceWork(work: Work, account: Account, sdk: Telemetry): void {
  const { kind, route, run } = work;
  announcing.add(account);
  work.run = () => {
    const [span, began] = [sdk.start(kind), performance.now()];
    const end = (type?: string): void => {
      const origin = account.originOf(work.clues());
      const attributes = { ...attributesOf(origin), 'esmx.route': route, 'error.type': type };
      sdk.end(span.updateName(`${kind} ${kind === 'app' ? origin.module : route}`), attributes);
      sdk.time(`esmx.${kind}.duration`, began, attributes);
    };
    const fail = (thrown: unknown): void => end(work.isFault(thrown) ? typeOf(thrown) : undefined);
    try {
      const result = sdk.within(span, run);
      if (result instanceof Promise) result.then(() => end(), fail);
      else end();
      return result;
    } catch (thrown) {
      fail(thrown);
      throw thrown;
    }
  };
}

/** An older router tells of a loader only when it has ended, and not whose it was. */
function traceEnded(
  { path, duration }: { path: string; duration: number },
  account: Account,
  sdk: Telemetry,
): void {
  if (announcing.has(account)) return;
  const began = performance.now() - duration;
  const attributes = { ...attributesOf(account.originOf(undefined)), 'esmx.route': path };
  sdk.end(sdk.start(`loader ${path}`, {}, began), attributes);
  sdk.time('esmx.loader.duration', began, attributes);
}

/** The first router of a render is the page's. */
function noteRoute({ route, clues }: { route: string; clues: unknown[] }, account: Account): void {
  account.matched ??= { route, module: account.originOf(clues).module as string };
  tellRequest(account);
}

function tellRequest(account: Account): void {
  const request = requests.get(account);
  if (!request) return;
  request.route = account.matched?.route ?? request.route;
  request.attributes = attributesOf(account.origin);
  if (request.span.isRecording()) request.span.setAttributes(request.attributes);
}

function inRender<Message>(
  hear: (message: Message, account: Account, sdk: Telemetry) => void,
): (message: unknown) => void {
  return (message) => {
    const [account, sdk] = [Account.of(), telemetry()];
    if (account && sdk) hear(message as Message, account, sdk);
  };
}

/** Not before there is an SDK: a router prepares no message that nobody listens for. */
function listen(): void {
  isListening = true;
  routerWork.subscribe(inRender(traceWork));
  loaderTimings.subscribe(inRender(traceEnded));
  matchedRoutes.subscribe(inRender(noteRoute));
}

/** Runs a render in a span, which lasts to the end of its stream. */
export async function tracePage(
  sdk: Telemetry,
  account: Account,
  render: () => Promise<RenderContext>,
): Promise<RenderContext> {
  if (!isListening) listen();
  // A fragment that is rendered for a page does not speak for that page's request.
  const outer = Account.of();
  const isInner = outer?.span && (account.req ?? outer.req) === outer.req;
  if (!isInner) requests.set(account, findServerSpan(sdk, account.req));
  const [span, began] = [
    sdk.start('page', { 'url.path': account.request.path }),
    performance.now(),
  ];
  account.span = span;
  tellRequest(account);
  const end = (): void => {
    if (!account.span) return;
    account.span = undefined;
    const { origin, matched: { route } = {}, fault } = account;
    const attributes = { ...attributesOf(origin), 'esmx.route': route, 'error.type': fault?.type };
    tellRequest(account);
    sdk.end(route ? span.updateName(`page ${route}`) : span, attributes);
    sdk.time('esmx.page.duration', began, attributes);
  };
  try {
    const rc = await sdk.within(span, render);
    if (rc.stream) rc.stream = untilEnd(rc.stream, end);
    else end();
    return rc;
  } catch (error) {
    account.fail(error);
    end();
    throw error;
  }
}

// A data router on a server, by React Router's static handler.
import type { GuestHost, GuestMove, GuestVerdict } from '@esmx/router/guest';
import { createElement, type ReactElement } from 'react';
import type { RouteObject, StaticHandler, StaticHandlerContext } from 'react-router';
import {
  createStaticHandler,
  createStaticRouter,
  StaticRouterProvider,
} from '#react-router-static';
import type * as browser from './data-guest.ts';
import { explained, requestFor } from './request.ts';
import { asSent, CARRY_KEY, pack } from './served-data.ts';
import { defineShell } from './shell.ts';
import { respondLate, statusIn } from './status.ts';

type Host = GuestHost<never>;

function passCookies({ router: { res } }: Host, all: Headers[]): void {
  for (const cookie of all.flatMap((headers) => headers.getSetCookie())) {
    res?.appendHeader('Set-Cookie', cookie);
  }
}

/** Tells the hub of an error that an `errorElement` will show, and gives it as it will be sent. */
function caught({ view }: Host, thrown: unknown): unknown {
  const error = explained(thrown);
  if (error instanceof Error) view.report(error);
  return asSent(error);
}

function redirectFor(response: Response, host: Host, { route }: GuestMove): GuestVerdict<never> {
  passCookies(host, [response.headers]);
  const { href } = new URL(response.headers.get('Location') ?? '', route.url);
  return { redirect: href, statusCode: response.status };
}

/** One request's page. */
class StaticPage {
  readonly #host: Host;
  readonly #handler: StaticHandler;
  readonly #options: Record<string, unknown>;
  #context!: StaticHandlerContext;

  constructor(host: Host, handler: StaticHandler, options: Record<string, unknown>) {
    this.#host = host;
    this.#handler = handler;
    this.#options = options;
  }

  async load(move: GuestMove): Promise<GuestVerdict<never>> {
    const host = this.#host;
    const { getContext, dataStrategy } = this.#options as {
      getContext?(): unknown;
      dataStrategy?: never;
    };
    const { request, refusal } = await requestFor(move.route, host.view.signal);
    const requestContext = await getContext?.();
    const context = await this.#query(request, { requestContext, dataStrategy });
    if (context instanceof Response) return redirectFor(context, host, move);
    const { errors, statusCode, matches, actionHeaders, loaderHeaders } = context;
    passCookies(host, [...Object.values(actionHeaders), ...Object.values(loaderHeaders)]);
    for (const id in errors) errors[id] = caught(host, errors[id]);
    move.route.statusCode = refusal ?? (errors ? undefined : statusIn(matches)) ?? statusCode;
    this.#context = context;
    host.view.carry(CARRY_KEY, () => pack(context));
    return true;
  }

  element(): ReactElement {
    const context = this.#context;
    const router = createStaticRouter(this.#handler.dataRoutes, context, this.#options);
    return createElement(StaticRouterProvider, { router, context, hydrate: false });
  }

  /** React has no error boundaries on a server, so the page is rendered again with the error in it. */
  async render(once: () => string | Promise<string>): Promise<string> {
    try {
      return await once();
    } catch (error) {
      const context = this.#context;
      const boundary = context._deepestRenderedBoundaryId;
      if (!boundary || context.errors?.[boundary]) throw error;
      context.errors = { [boundary]: caught(this.#host, error) };
      respondLate(this.#host, 500);
      return once();
    }
  }

  /** From version 7 on, a route's middleware runs only if the handler is given a response to pass on. */
  async #query(request: Request, options: object): Promise<StaticHandlerContext | Response> {
    let result: StaticHandlerContext | Response | undefined;
    const response = await this.#handler.query(request, {
      ...options,
      async generateMiddlewareResponse(query) {
        result = await query(request);
        return result instanceof Response ? result : new Response();
      },
    });
    const isRedirect = response instanceof Response && response.headers.has('Location');
    return isRedirect || !result ? response : result;
  }
}

export const dataGuest: typeof browser.dataGuest = ({ routes, wrap, options = {} }) => {
  const shell = defineShell(wrap);
  /** It keeps the lazy routes that it has loaded. Only the last, as a base may come from the URL. */
  let last: { basename: string; handler: StaticHandler } | undefined;
  return (host) => {
    const basename = host.base || '/';
    if (last?.basename !== basename) {
      last = {
        basename,
        handler: createStaticHandler(routes as RouteObject[], { ...options, basename }),
      };
    }
    const page = new StaticPage(host as Host, last.handler, options);
    const app = shell(host, () => page.element());
    return {
      ...app,
      navigate: (move) => page.load(move),
      renderToString: () => page.render(() => app.renderToString?.() ?? ''),
    };
  };
};

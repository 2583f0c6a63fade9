// A request's span and duration, by OpenTelemetry's conventions for HTTP servers.
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Attributes } from '@opentelemetry/api';
import { describeRequest } from '../render/account.ts';
import {
  findServerSpan,
  SERVER_SPAN,
  type ServerSpan,
  serverSpans,
} from '../render/server-span.ts';
import { type Telemetry, telemetry } from '../report/telemetry.ts';
import type { Middleware } from './middleware.ts';

/** Any other would let a visitor make up attribute values. */
const METHODS = /^(CONNECT|DELETE|GET|HEAD|OPTIONS|PATCH|POST|PUT|QUERY|TRACE)$/;
/** A balancer's checks would outnumber the visitors. */
const PROBE = /^\/__esmx\/(live|ready)\b/;

/** What may differ with each request, and so is for spans alone. */
function detailsOf(req: IncomingMessage, method: string): Attributes {
  const { headers, socket } = req;
  const [, address, port] =
    /^\[?(.+?)\]?(?::(\d+))?$/.exec(String(headers[':authority'] ?? headers.host ?? '')) ?? [];
  return {
    'http.request.method_original': method === req.method ? undefined : req.method,
    'url.path': describeRequest(req).path,
    'server.address': address,
    'server.port': port === undefined ? undefined : Number(port),
    'network.peer.address': socket?.remoteAddress,
    'user_agent.original': headers['user-agent'],
  };
}

function traceRequest(
  sdk: Telemetry,
  req: IncomingMessage,
  res: ServerResponse,
  answer: () => void,
): void {
  const { context, propagation, trace, SpanKind } = sdk.api;
  const began = performance.now();
  const method = METHODS.test(req.method ?? '') ? (req.method as string) : '_OTHER';
  const name = method === '_OTHER' ? 'HTTP' : method;
  const common = {
    'http.request.method': method,
    'url.scheme': (req.socket as { encrypted?: boolean } | undefined)?.encrypted ? 'https' : 'http',
    'network.protocol.version': req.httpVersionMajor === 2 ? '2' : req.httpVersion,
  };
  const parent = propagation.extract(context.active(), req.headers);
  const attributes = { ...common, ...detailsOf(req, method) };
  const span = sdk.tracer.startSpan(name, { kind: SpanKind.SERVER, attributes }, parent);
  const request: ServerSpan = { type: 'http', span };
  serverSpans.set(req, request);
  res.once('close', () => {
    const { route } = request;
    // A visitor who left early got none.
    const status = res.headersSent ? res.statusCode : undefined;
    const outcome = {
      ...request.attributes,
      'http.route': route,
      'http.response.status_code': status,
      'error.type': status && status >= 500 ? String(status) : undefined,
    };
    sdk.end(route ? span.updateName(`${name} ${route}`) : span, outcome);
    sdk.time('http.server.request.duration', began, { ...common, ...outcome });
  });
  context.with(trace.setSpan(parent, span).setValue(SERVER_SPAN, request), answer);
}

/** Gives each request a span, unless it has one: two would count it twice. */
export function withRequestSpans(serve: Middleware): Middleware {
  return (req, res, next) => {
    const sdk = telemetry();
    if (!sdk || findServerSpan(sdk, req) || PROBE.test(req.url ?? '')) serve(req, res, next);
    else traceRequest(sdk, req, res, () => serve(req, res, next));
  };
}

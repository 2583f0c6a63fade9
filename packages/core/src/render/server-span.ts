import type { Attributes, Span } from '@opentelemetry/api';
import type { Telemetry } from '../report/telemetry.ts';

/**
 * A request's span, and what a page has to add to it. This is the shape, and below is the key, by
 * which OpenTelemetry's own HTTP instrumentation learns a route from a framework.
 */
export interface ServerSpan {
  readonly type: 'http';
  readonly span: Span;
  route?: string;
  attributes?: Attributes;
}

export const SERVER_SPAN = Symbol.for('OpenTelemetry SDK Context Key RPC_METADATA');

/** An SDK with metrics alone may pass no context on. */
export const serverSpans = new WeakMap<object, ServerSpan>();

/** Ours, or that of an instrumentation which saw the request first. */
export function findServerSpan({ api }: Telemetry, req?: object): ServerSpan | undefined {
  const active = api.context.active();
  const known = (req && serverSpans.get(req)) ?? (active.getValue(SERVER_SPAN) as ServerSpan);
  if (known?.type === 'http') return known;
  const span = api.trace.getSpan(active) as (Span & { kind?: number }) | undefined;
  return span?.kind === api.SpanKind.SERVER ? { type: 'http', span } : undefined;
}

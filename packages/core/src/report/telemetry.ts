// The way to OpenTelemetry. Until an SDK has registered, its API is not even loaded.
import { createRequire } from 'node:module';
import { setTimeout as sleep } from 'node:timers/promises';
import type * as Api from '@opentelemetry/api';
import { fieldsOf } from './error-fields.ts';
import { type Circumstances, type Origin, typeOf } from './origin.ts';

/** Where every copy of the API's version 1 keeps what an SDK has registered. */
const REGISTRY = Symbol.for('opentelemetry.js.api.1');
const globals = globalThis as { [REGISTRY]?: { trace?: unknown; metrics?: unknown } };

const SCOPE = '@esmx/core';
/** The buckets that the HTTP conventions advise, in seconds. */
const BUCKETS = [0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 2.5, 5, 7.5, 10];
/** A collector that is down must not hold up an exit. */
const FLUSH_PATIENCE = 2000;

const DURATIONS = {
  'http.server.request.duration': 'Duration of HTTP server requests.',
  'esmx.page.duration': 'Duration of server entries, to the end of their streams.',
  'esmx.loader.duration': 'Duration of route loaders on the server.',
  'esmx.app.duration': 'Duration of app renders on the server.',
  'esmx.swap.duration': 'Time from finding a release to serving it.',
};

const COUNTS = {
  'esmx.errors': { unit: '{error}', description: 'Errors on the server, contained ones included.' },
  'esmx.refusals': { unit: '{release}', description: 'Releases that were refused or set aside.' },
};

export function attributesOf({ module, release, stage }: Origin): Api.Attributes {
  return { 'esmx.module': module, 'esmx.release': release, 'esmx.stage': stage };
}

/** The metrics SDK would keep the others, as attributes with no value. */
function defined(attributes: Api.Attributes): Api.Attributes {
  const kept: Api.Attributes = {};
  for (const key in attributes) if (attributes[key] !== undefined) kept[key] = attributes[key];
  return kept;
}

interface Flushable {
  forceFlush?(): Promise<unknown>;
  getDelegate?(): Flushable;
}

/** The tracer and the instruments of one registration. */
export class Telemetry {
  readonly api: typeof Api = createRequire(import.meta.url)('@opentelemetry/api');
  readonly tracer = this.api.trace.getTracer(SCOPE);
  readonly #meter = this.api.metrics.getMeter(SCOPE);
  readonly #durations = new Map<string, Api.Histogram>();

  /** Starts a span below the active one. `began` is on the clock of `performance.now()`. */
  start(name: string, attributes?: Api.Attributes, began?: number): Api.Span {
    const startTime =
      began === undefined ? undefined : new Date(Date.now() - (performance.now() - began));
    return this.tracer.startSpan(name, { attributes, startTime });
  }

  /** Runs `work` so that the spans of others, as for a `fetch`, come to lie below `span`. */
  within<T>(span: Api.Span, work: () => T): T {
    const { context, trace } = this.api;
    return context.with(trace.setSpan(context.active(), span), work);
  }

  /** Ends a span, which has failed if there is an `error.type`. */
  end(span: Api.Span, attributes: Api.Attributes): void {
    span.setAttributes(attributes);
    if (attributes['error.type']) span.setStatus({ code: this.api.SpanStatusCode.ERROR });
    span.end();
  }

  time(name: keyof typeof DURATIONS, began: number, attributes: Api.Attributes): void {
    let histogram = this.#durations.get(name);
    if (!histogram) {
      const advice = { explicitBucketBoundaries: BUCKETS };
      const description = DURATIONS[name];
      histogram = this.#meter.createHistogram(name, { unit: 's', description, advice });
      this.#durations.set(name, histogram);
    }
    histogram.record((performance.now() - began) / 1000, defined(attributes));
  }

  count(name: keyof typeof COUNTS, attributes: Api.Attributes): void {
    this.#meter.createCounter(name, COUNTS[name]).add(1, defined(attributes));
  }

  /** Counts an error, and puts it on the span of its page, or else on one of its own. */
  recordError(error: unknown, about: Circumstances, page?: Api.Span): void {
    const attributes = { ...attributesOf(about), 'error.type': typeOf(error) };
    this.count('esmx.errors', attributes);
    const span = page ?? this.start('error', { 'url.path': about.path });
    if (span.isRecording()) {
      const { type, message, stack } = fieldsOf(error);
      const exception = {
        'exception.type': type,
        'exception.message': message,
        'exception.stacktrace': stack,
      };
      span.addEvent('exception', defined({ ...exception, ...attributesOf(about) }));
    }
    if (!page) this.end(span, attributes);
  }

  /** By which a line of the log leads to its trace. */
  traceIds(): { trace_id: string; span_id: string } | undefined {
    const ids = this.api.trace.getActiveSpan()?.spanContext();
    if (!ids || !this.api.isSpanContextValid(ids)) return undefined;
    return { trace_id: ids.traceId, span_id: ids.spanId };
  }

  /** The SDK sends in batches, and a worker that is recycled would take its last one along. */
  async flush(): Promise<void> {
    const { trace, metrics } = this.api;
    const providers = [trace.getTracerProvider(), metrics.getMeterProvider()] as Flushable[];
    const sending = providers.map(async (each) => (each.getDelegate?.() ?? each).forceFlush?.());
    await Promise.race([Promise.allSettled(sending), sleep(FLUSH_PATIENCE)]);
  }
}

/** A trial's pages have no visitor, and would count for a release that may never go live. */
const isTrial = process.env.ESMX_TRIAL === '1';
let known: { trace: unknown; metrics: unknown; telemetry: Telemetry } | undefined;

/** Nothing without an SDK. One may start at any time, and instruments made before it stay dead. */
export function telemetry(): Telemetry | undefined {
  const registered = globals[REGISTRY];
  if (!registered || isTrial) return undefined;
  const { trace, metrics } = registered;
  if (!trace && !metrics) return undefined;
  if (!known || known.trace !== trace || known.metrics !== metrics) {
    known = { trace, metrics, telemetry: new Telemetry() };
  }
  return known.telemetry;
}

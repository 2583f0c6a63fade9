// The SDK as its guide for Node starts it, for `node --import`. It exports to the file in OTEL_FILE.
import { appendFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { trace } from '@opentelemetry/api';
import { HttpInstrumentation } from '@opentelemetry/instrumentation-http';
import { metrics, NodeSDK } from '@opentelemetry/sdk-node';

function exporter(rowsOf) {
  return {
    export(batch, done) {
      const rows = rowsOf(batch).map((row) => `${JSON.stringify({ ...row, pid: process.pid })}\n`);
      appendFileSync(process.env.OTEL_FILE, rows.join(''));
      done({ code: 0 });
    },
    async forceFlush() {},
    async shutdown() {},
  };
}

const spanRow = (span) => ({
  span: span.name,
  ...span.spanContext(),
  parent: span.parentSpanContext?.spanId,
  scope: span.instrumentationScope.name,
  kind: span.kind,
  status: span.status.code,
  attributes: span.attributes,
  events: span.events,
});

const pointRows = ({ scope, metrics: all }) =>
  all.flatMap(({ descriptor: { name, unit }, dataPoints }) =>
    dataPoints.map(({ attributes, value }) => ({
      metric: name,
      unit,
      scope: scope.name,
      attributes,
      count: value.count ?? value,
    })),
  );

new NodeSDK({
  autoDetectResources: false,
  logRecordProcessors: [],
  traceExporter: exporter((spans) => spans.map(spanRow)),
  metricReaders: [
    new metrics.PeriodicExportingMetricReader({
      exporter: exporter(({ scopeMetrics }) => scopeMetrics.flatMap(pointRows)),
      exportIntervalMillis: 3_600_000,
    }),
  ],
  instrumentations: process.env.INSTRUMENT_HTTP ? [new HttpInstrumentation()] : [],
}).start();

// The instrumentation patches `node:http` when something requires it, as Express would.
createRequire(import.meta.url)('node:http');

/** Stands for an instrumented client that a loader calls. */
globalThis.ask = async () => trace.getTracer('client').startSpan('back end').end();

import cluster from 'node:cluster';
import { EsmxError } from '@esmx/import';
import { type ErrorFields, fieldsOf } from './error-fields.ts';
import type { Circumstances, Origin } from './origin.ts';
import { telemetry } from './telemetry.ts';

/** Whether `esmx start --workers` made this process. Process managers make workers too. */
export const isWorker = cluster.isWorker && process.env.ESMX_WORKER === '1';

export const isJsonLog = process.env.ESMX_LOG === 'json';

export type Level = 'debug' | 'info' | 'warn' | 'error';

/** What a line is about. `code` is a diagnostic's. */
export interface Details extends Circumstances {
  code?: string;
  error?: ErrorFields;
}

/** Workers write to one log, so each says who it is. */
const PREFIX = isWorker ? `[esmx ${process.pid}]` : '[esmx]';

/** In one write, since several processes share the stream. */
export function writeJson(level: Level, message: string, details: Details = {}): void {
  const time = new Date().toISOString();
  const entry = { time, level, pid: process.pid, message, ...details, ...telemetry()?.traceIds() };
  const stream = level === 'warn' || level === 'error' ? process.stderr : process.stdout;
  stream.write(`${JSON.stringify(entry)}\n`);
}

function tagOf({ module, release, stage }: Origin = {}): string | undefined {
  const parts = [module, release && `release ${release}`, stage && `stage ${stage}`];
  return module || stage ? `[${parts.filter(Boolean).join(', ')}]` : undefined;
}

function requestOf({ method, path }: Circumstances): string | undefined {
  return path && words(method, JSON.stringify(path));
}

function words(...all: (string | undefined)[]): string {
  return all.filter(Boolean).join(' ');
}

/** What stands before an error in the text log. */
export function headingOf(about: Circumstances): string {
  return words('[esmx]', tagOf(about), requestOf(about));
}

/** `about` is for JSON alone, as the text has said it. */
export function log(text: string, about?: Origin): void {
  if (isJsonLog) writeJson('info', text, about);
  else console.log('%s %s', PREFIX, text);
}

export function warn(text: string, details?: Details): void {
  if (isJsonLog) writeJson('warn', text, details);
  else console.error('%s %s', words(PREFIX, tagOf(details)), text);
}

export function logError(context: string, error: unknown, about: Circumstances = {}): void {
  if (isJsonLog) {
    const fields = fieldsOf(error);
    const message = words(requestOf(about), context, fields.message);
    writeJson('error', message, { ...about, error: fields });
  } else {
    const shown = error instanceof EsmxError ? `\n${error.message}` : error;
    console.error('%s %s', headingOf(about), context, shown);
  }
}

/** Says why the process is about to end. */
export function logFatal(error: unknown): void {
  if (isJsonLog) logError('', error);
  else console.error(error instanceof EsmxError ? `\n${error.message}\n` : error);
}

import { inspect } from 'node:util';
import { causesOf, typeOf } from './origin.ts';

export interface ErrorFields {
  type: string;
  message: string;
  stack?: string;
}

/** Not its other properties: an HTTP client's error holds the request, with its credentials. */
export function fieldsOf(error: unknown): ErrorFields {
  const type = typeOf(error);
  if (!(error instanceof Error)) {
    return { type, message: typeof error === 'string' ? error : inspect(error) };
  }
  const stacks = causesOf(error).map(({ stack, message }) => stack ?? message);
  return { type, message: String(error.message), stack: stacks.join('\nCaused by: ') };
}

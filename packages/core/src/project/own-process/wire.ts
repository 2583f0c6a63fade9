import { deserialize, serialize } from 'node:v8';
import { type Diagnostic, EsmxError } from '@esmx/import';

/** The descriptor on which a module's process asks its parent, and waits for the answer. */
export const QUESTIONS = 4;

export interface Call {
  handle: number;
  args: unknown[];
}

export type Outcome = { value: unknown } | { problems: Diagnostic[] } | { error: unknown };

type AnyFunction = (...args: unknown[]) => unknown;

const HANDLE = 'esmx:function';

export function failure(error: unknown): Outcome {
  if (error instanceof EsmxError) return { problems: [...error.diagnostics] };
  // Whatever else an error holds may not be fit to send.
  const { message = String(error), stack } = error instanceof Error ? error : {};
  return { error: Object.assign(new Error(message), { stack }) };
}

/** The value of an outcome, or its error, thrown. */
export function settle(outcome: Outcome): unknown {
  if ('problems' in outcome) throw new EsmxError(outcome.problems);
  if ('error' in outcome) throw outcome.error;
  return outcome.value;
}

/** A copy of plain objects and arrays, in which `replace` has had its say on every value. */
function mapDeep(given: unknown, replace: (value: unknown) => unknown): unknown {
  const value = replace(given);
  if (Array.isArray(value)) return value.map((each) => mapDeep(each, replace));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  const entries = Object.entries(value).map(([key, each]) => [key, mapDeep(each, replace)]);
  return Object.fromEntries(entries);
}

/** One end of the talk between two processes. Data is copied; a function stays, and is called from afar. */
export class Wire {
  readonly #lent: AnyFunction[];
  readonly #callOther: (call: Call) => unknown;

  /** `first` is the function that the other end may call unasked, as handle 0. */
  constructor(callOther: (call: Call) => unknown, first?: (...args: never[]) => unknown) {
    this.#callOther = callOther;
    this.#lent = first ? [first as AnyFunction] : [];
  }

  /** As one line of text. */
  encode(message: Call | Outcome): string {
    const lend = (value: unknown): unknown =>
      typeof value === 'function' ? { [HANDLE]: this.#lent.push(value as AnyFunction) - 1 } : value;
    return serialize(mapDeep(message, lend)).toString('base64');
  }

  decode<Message extends Call | Outcome>(line: string): Message {
    const borrow = (value: unknown): unknown => {
      const handle = (value as { [HANDLE]?: number } | null)?.[HANDLE];
      return handle === undefined
        ? value
        : (...args: unknown[]) => this.#callOther({ handle, args });
    };
    return mapDeep(deserialize(Buffer.from(line, 'base64')), borrow) as Message;
  }

  /** Makes a call that the other end has sent. */
  run(line: string): unknown {
    const { handle, args } = this.decode<Call>(line);
    return this.#lent[handle]?.(...args);
  }
}

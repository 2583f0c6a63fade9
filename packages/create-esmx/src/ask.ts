import { createInterface } from 'node:readline/promises';
import { refuse } from './diagnostics.ts';

/** A value from the command line, or else from a prompt. Without a terminal, it must be given. */
export async function ask(
  given: string | undefined,
  what: string,
  choices?: string[],
): Promise<string> {
  const listed = choices ? ` (${choices.join(', ')})` : '';
  const fits = (value: string): boolean => choices?.includes(value) ?? value !== '';
  if (given !== undefined && fits(given)) return given;
  if (given !== undefined) throw refuse.usage(`"${given}" cannot be ${what}${listed}.`);
  if (!process.stdin.isTTY) throw refuse.usage(`Give ${what}${listed}.`);

  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  try {
    for (;;) {
      const answer = await terminal.question(
        `Type ${what}${listed}${choices ? ` [${choices[0]}]` : ''}: `,
      );
      const value = answer.trim() || (choices?.[0] ?? '');
      if (fits(value)) return value;
    }
  } finally {
    terminal.close();
  }
}

/** A flag of a command. One with a `value` takes an argument, and the help shows that word. */
export interface Flag {
  help: string;
  value?: string;
}

export interface Invocation {
  /** The folder that the command runs in. */
  root: string;
  flags: Record<string, string | boolean | undefined>;
  args: string[];
}

export interface Command {
  summary: string;
  /** Positional arguments as the help shows them: `<needed>` or `[optional]`. */
  args?: string[];
  flags?: Record<string, Flag>;
  /** Environment variables that it reads, with their help. */
  variables?: Record<string, string>;
  /** Imports its code when it runs, so that `start` loads nothing that builds. */
  run(invocation: Invocation): Promise<void>;
}

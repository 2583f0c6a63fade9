import { EsmxError } from '@esmx/import';
import { reportStray } from '../render/witness.ts';
import { logFatal } from '../report/log.ts';
import { telemetry } from '../report/telemetry.ts';
import { explainListenError } from '../serve/listen.ts';

/**
 * Keeps the process up when a module's timer or promise fails: one team's mistake must not take
 * down every team's pages. Only a server that cannot listen ends it.
 */
export function surviveErrors(): void {
  const report = (context: string) => (error: unknown) => {
    const explained = explainListenError(error);
    if (explained === error || !(explained instanceof EsmxError))
      return reportStray(context, error);
    logFatal(explained);
    process.exit(1);
  };
  process.on('unhandledRejection', report('A promise was rejected unheard:'));
  process.on('uncaughtException', report('An error was thrown outside any request:'));
  // A log reader that went away would otherwise make each of those lines a new error.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

/** Exits with the code that `stop` gives on SIGTERM or SIGINT, or on the returned function. */
export function exitAfter(stop: () => Promise<number>): (code?: number) => void {
  let stopping = false;
  // npm passes a signal on, so one Ctrl+C may arrive twice.
  const exit = (code?: number): void => {
    const finish = async (own: number): Promise<void> => {
      await telemetry()?.flush();
      process.exit(code ?? own);
    };
    if (!stopping) void stop().then(finish);
    stopping = true;
  };
  process.on('SIGTERM', () => exit()).on('SIGINT', () => exit());
  return exit;
}

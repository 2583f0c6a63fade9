import { EsmxError } from '@esmx/import';
import { logError } from '../report/log.ts';
import { explainListenError } from '../serve/listen.ts';

/**
 * Keeps the process up when a module's timer or promise fails: one team's mistake must not take
 * down every team's pages. Only a server that cannot listen ends it.
 */
export function surviveErrors(): void {
  process.on('unhandledRejection', (error) => logError('A promise was rejected unheard:', error));
  process.on('uncaughtException', (error) => {
    const explained = explainListenError(error);
    if (explained === error || !(explained instanceof EsmxError)) {
      return logError('An error was thrown outside any request:', error);
    }
    console.error(`\n${explained.message}\n`);
    process.exit(1);
  });
  // A log reader that went away would otherwise make each of those lines a new error.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

/** Exits with the code that `stop` gives on SIGTERM or SIGINT, or the returned function. */
export function exitAfter(stop: () => Promise<number>): () => void {
  let stopping = false;
  // npm passes a signal on, so one Ctrl+C may arrive twice.
  const onSignal = (): void => {
    if (!stopping) void stop().then(process.exit);
    stopping = true;
  };
  process.on('SIGTERM', onSignal).on('SIGINT', onSignal);
  return onSignal;
}

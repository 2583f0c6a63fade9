import { containedErrors } from '../report/channels.ts';
import { adoptConsole } from '../report/console.ts';
import { logError } from '../report/log.ts';
import type { Circumstances } from '../report/origin.ts';
import { telemetry } from '../report/telemetry.ts';
import type { SourceSlot } from '../site/source.ts';
import { loadingOrigins } from '../site/tracking.ts';
import { Account, type Requested } from './account.ts';

/** Version 0.1.0 of the router gives no `clues`. */
interface Contained {
  error: unknown;
  req?: Requested;
  clues?: unknown[];
}

containedErrors.subscribe((message) => {
  const { error, req, clues } = message as Contained;
  Account.of()?.report(error, clues, req);
});

let served: SourceSlot | undefined;

function describe(thrown?: { error: unknown }): Circumstances | undefined {
  const account = Account.of();
  if (account) {
    const origin = thrown ? account.blame(thrown.error) : account.originOf(undefined);
    return { ...account.request, ...origin };
  }
  // A timer that a module started as it loaded is of that site, which may be a stage's.
  const origins = thrown && (loadingOrigins() ?? served?.source.current?.origins);
  const module = origins?.thrower(thrown?.error);
  return module ? origins?.of(module) : undefined;
}

/** Has every error that reaches the console of this process say where it came from. */
export function witnessErrors(sites: SourceSlot): void {
  served = sites;
  adoptConsole({ describe, wasThrown: (value) => Account.of()?.hasError(value) ?? false });
}

/** Logs and counts an error that nobody has caught. */
export function reportStray(context: string, error: unknown): void {
  const about = describe({ error }) ?? {};
  logError(context, error, about);
  telemetry()?.recordError(error, about);
}

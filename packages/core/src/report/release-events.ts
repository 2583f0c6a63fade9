import type { Diagnostic } from '@esmx/import';
import type { Origin } from './origin.ts';
import { attributesOf, telemetry } from './telemetry.ts';

/** A release has begun to serve. `began` is in milliseconds since 1970. */
export function recordSwap(origin: Origin, began: number): void {
  const sdk = telemetry();
  if (!sdk) return;
  const [attributes, since] = [attributesOf(origin), began - performance.timeOrigin];
  sdk.end(sdk.start(`swap ${origin.module}`, {}, since), attributes);
  sdk.time('esmx.swap.duration', since, attributes);
}

/** A release has been refused or set aside. */
export function recordRefusal(origin: Origin, { code, cause }: Diagnostic): void {
  const sdk = telemetry();
  if (!sdk) return;
  const attributes = { ...attributesOf(origin), 'error.type': code };
  const span = sdk.start(`refuse ${origin.module}`);
  span.recordException({ name: code, message: cause });
  sdk.end(span, attributes);
  sdk.count('esmx.refusals', attributes);
}

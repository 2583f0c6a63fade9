import type { RouteConfirmResult, RouteHandleHook, RouteLocationInput } from '../types/location.ts';

/** What a step of a navigation says is to happen next. */
export type Outcome =
  | { readonly kind: 'goOn' }
  /** The routes have changed, so the same location is matched again. */
  | { readonly kind: 'rematch' }
  | { readonly kind: 'redirect'; readonly to: RouteLocationInput }
  | { readonly kind: 'refuse' }
  | { readonly kind: 'handOver'; readonly handler: RouteHandleHook }
  /** Nobody is left to show the page to: the visitor, or this document, is going away. */
  | { readonly kind: 'abandon' }
  /** The step itself has started the navigation that overtook this one, which is no failure. */
  | { readonly kind: 'giveWay' };

export const GO_ON: Outcome = { kind: 'goOn' };

/** Reads what a guard returned. */
export function outcomeOf(result: RouteConfirmResult): Outcome {
  if (result === false) return { kind: 'refuse' };
  if (typeof result === 'function') return { kind: 'handOver', handler: result };
  return result && result !== true ? { kind: 'redirect', to: result } : GO_ON;
}

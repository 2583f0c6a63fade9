import type { GuestHost } from '@esmx/router/guest';
import type { RouteObject } from 'react-router';

/** A catch-all may show "not found" or a whole app, so only the route itself can say which. */
export function statusIn(matches: readonly { route: RouteObject }[]): number | undefined {
  return matches.at(-1)?.route.handle?.statusCode;
}

/** For what shows only while rendering, when the hub has answered for the route already. */
export function respondLate({ router }: GuestHost<never>, status: number, location?: string): void {
  const { route, res } = router;
  if (res?.headersSent) return;
  route.statusCode = status;
  if (res) res.statusCode = status;
  if (location) res?.setHeader('Location', location);
}

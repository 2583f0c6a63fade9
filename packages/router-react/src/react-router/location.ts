import type { GuestMove } from '@esmx/router/guest';
import type { Location, NavigationType } from 'react-router';

/** What React Router keeps in a history entry. */
export interface EntryState {
  usr?: unknown;
  key?: string;
}

export function locationOf({ route: { url, state } }: GuestMove): Location {
  const { usr = null, key = 'default' } = state as EntryState;
  return { pathname: url.pathname, search: url.search, hash: url.hash, state: usr, key };
}

/** As a server has it, which sees neither hash nor history. The same object if that is no change. */
export function asServed(location: Location): Location {
  const { hash, state, key } = location;
  const isPlain = !hash && state === null && key === 'default';
  return isPlain ? location : { ...location, hash: '', state: null, key: 'default' };
}

export const actionOf = ({ type }: GuestMove): NavigationType =>
  type.toUpperCase() as NavigationType;

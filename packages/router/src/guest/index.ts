// Bundled by each module that imports it, so it takes nothing but types from the parts with state.
export { defineGuest } from './remote.ts';
export type {
  Guest,
  GuestFactory,
  GuestHost,
  GuestMove,
  GuestMoveOptions,
  GuestRedirect,
  GuestVerdict,
} from './types.ts';

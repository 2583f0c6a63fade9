/** Kept in `history.state`: an entry's position, and a key that outlives a reload. */
export type Stamp = [position: number, key: number];

/** Guests read it too, and are built apart from the router, so its form never changes. */
export const stampOf = (): Stamp | undefined => history.state?.__esmx;

export const inBrowser = (): boolean => typeof document === 'object';

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** For a rejection that has been reported another way. */
export const ignore = (): void => {};

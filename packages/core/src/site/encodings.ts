export type Encoding = 'br' | 'gzip' | 'identity';

/** The endings of a file's precompressed copies, in the order of preference. */
export const ENDINGS: Record<Encoding, string> = { br: '.br', gzip: '.gz', identity: '' };

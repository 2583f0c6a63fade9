/** Outside a browser's bundle there may still be a document, as in a unit test. */
export const inBrowser = typeof document === 'object';

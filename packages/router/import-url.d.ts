/** Imports by the browser's own loader, whatever has bundled the caller. */
export function importUrl(url: string): Promise<object>;

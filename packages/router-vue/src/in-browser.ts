// What browser bundles get in place of side.ts.
export const inBrowser: boolean = true;

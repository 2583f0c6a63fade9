/**
 * Code for a function from a worker's URL to one that it can start from. Browsers start no worker
 * from another origin, such as a CDN, but a worker may import from one. The import is static, so
 * that messages wait until the worker's script has run.
 */
export const ON_OWN_ORIGIN = `((url) => url.origin === location.origin ? url : URL.createObjectURL(new Blob(['import ' + JSON.stringify(url)], { type: 'text/javascript' })))`;

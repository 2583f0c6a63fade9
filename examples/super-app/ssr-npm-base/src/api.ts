import { createFetch, isFetchError } from '@esmx/fetch';
import { notFound, type Route, redirect } from '@esmx/router';
import { signInFirst } from './session';

/** On the server it calls the hub that took the request, with the visitor's cookies. */
export const api = createFetch({ baseURL: '/api', forwardCookies: ['self'] });

/** A GET for a loader: the API's 404 is the page's, and its 401 leads to the sign-in. */
export async function load<Data>(path: string, route: Route, signal: AbortSignal): Promise<Data> {
  try {
    return (await api.get<Data>(path, { req: route.req, signal })).data;
  } catch (error) {
    if (isFetchError(error, 'HTTP') && error.status === 404) notFound();
    if (isFetchError(error, 'HTTP') && error.status === 401) redirect(signInFirst(route.fullPath));
    throw error;
  }
}

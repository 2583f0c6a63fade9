import type { Call, Reply } from '../contract.ts';

// Any other header may be a key or a token under a name that only the app knows.
const ANONYMOUS =
  /^(accept(-language|-encoding)?|user-agent|cache-control|pragma|content-type|range)$/;

export function withoutCredentials(headers: Call['headers']): Call['headers'] {
  return Object.fromEntries(Object.entries(headers).filter(([name]) => ANONYMOUS.test(name)));
}

export function hasCredentials({ url, headers }: Call): boolean {
  return (
    Boolean(url.username || url.password) ||
    Object.keys(headers).some((name) => !ANONYMOUS.test(name))
  );
}

/** Adds the visitor's cookies if the app lists this origin, unless the call has its own. */
export function withCookies(call: Call): Call {
  const cookie = call.visitor?.headers.cookie;
  if (!cookie || !call.cookieOrigins.includes(call.url.origin)) return call;
  return { ...call, headers: { cookie, ...call.headers } };
}

/** Whether a reply is for one visitor, even among those who sent the same request. */
export function isPersonal({ headers }: Reply): boolean {
  return headers.has('set-cookie') || /\bprivate\b/i.test(headers.get('cache-control') ?? '');
}

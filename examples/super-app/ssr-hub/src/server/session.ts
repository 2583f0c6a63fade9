import type { Context } from 'hono';
import { deleteCookie, getSignedCookie, setSignedCookie } from 'hono/cookie';
import { HTTPException } from 'hono/http-exception';
import type { PlacedOrder } from './data';

/** The default is public, and fit only for a demo. Give all hubs of a site the same secret. */
const SECRET = process.env.SHOP_COOKIE_SECRET || 'demo-secret-that-everybody-knows';

/** It lives in a signed cookie and nowhere else, so any hub can answer any visitor. */
interface Session {
  account: string;
  placed: PlacedOrder[];
}

export async function readSession(c: Context): Promise<Session | null> {
  const text = await getSignedCookie(c, SECRET, 'session');
  return text ? JSON.parse(text) : null;
}

export async function requireSession(c: Context): Promise<Session> {
  const session = await readSession(c);
  if (session) return session;
  throw new HTTPException(401, { res: Response.json({ error: 'Sign in first.' }) });
}

export function writeSession(c: Context, session: Session): Promise<void> {
  // Behind HTTPS, add `secure: true`.
  const options = { httpOnly: true, sameSite: 'Lax' } as const;
  return setSignedCookie(c, 'session', JSON.stringify(session), SECRET, options);
}

export function endSession(c: Context): void {
  deleteCookie(c, 'session');
}

import type { IncomingMessage } from 'node:http';
import { getState } from '@esmx/class-state';
import { api, Cart, Session, type Visit } from 'ssr-npm-base/shop';

/** On the server: fills the request's state from the visitor's cookies. */
export async function restoreVisit(req: IncomingMessage): Promise<void> {
  if (!req.headers.cookie) return;
  const { data } = await api.get<Visit>('/visit', { req });
  getState(Session).account = data.account;
  getState(Cart).lines = data.cart;
}

/** In the browser: copies the cart to a cookie, so that the next page load has it. */
export function rememberCart(): void {
  const cart = getState(Cart);
  cart.subscribe(() => {
    const items = new URLSearchParams(cart.lines.map((line) => [line.id, `${line.quantity}`]));
    // biome-ignore lint/suspicious/noDocumentCookie: the Cookie Store API needs HTTPS.
    document.cookie = `cart=${items}; path=/; max-age=604800; samesite=lax`;
  });
}

import { State } from '@esmx/class-state';

/** Who is signed in. It only steers the pages: the API checks the cookie itself. */
export class Session extends State {
  static key = 'shop/session';

  account: string | null = null;
}

/** The sign-in page, which leads on to `next`. */
export const signInFirst = (next: string): string =>
  `/vue2/sign-in?${new URLSearchParams({ next })}`;

import type { RouteErrorProps } from '@esmx/router';
import { RouterLink } from '@esmx/router-react';
import type { ReactElement } from 'react';

export function NotFound(): ReactElement {
  return (
    <section className="card stack">
      <h2>Page not found</h2>
      <p className="muted">Nothing grows at this address.</p>
      <RouterLink to="/" className="button">
        Back to the shop
      </RouterLink>
    </section>
  );
}

/** Takes the place of the part that failed. The rest of the page lives on. */
export function ErrorView({ error, retry }: RouteErrorProps): ReactElement {
  if (error.status === 404) return <NotFound />;
  return (
    <section className="card stack" role="alert">
      <h2>This part of the shop is out of order</h2>
      <button type="button" className="button" onClick={retry}>
        Try again
      </button>
    </section>
  );
}

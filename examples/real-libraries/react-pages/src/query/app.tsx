import { defineReactApp } from '@esmx/router-react';
import { dehydrate, hydrate, QueryClient, QueryClientProvider } from '@tanstack/react-query';

export const app = defineReactApp({
  wrap(children, _router, view) {
    const client = new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } });
    const restore = (state: unknown): void => hydrate(client, state ?? {});
    restore(view.carry('query', () => dehydrate(client), restore));
    return <QueryClientProvider client={client}>{children}</QueryClientProvider>;
  },
});

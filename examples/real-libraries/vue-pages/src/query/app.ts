import { defineVueApp } from '@esmx/router-vue';
import { dehydrate, hydrate, QueryClient, VueQueryPlugin } from '@tanstack/vue-query';

export const app = defineVueApp({
  setup(app, _router, view) {
    const queryClient = new QueryClient({ defaultOptions: { queries: { staleTime: 60_000 } } });
    const restore = (state: unknown): void => hydrate(queryClient, state ?? {});
    restore(view.carry('query', () => dehydrate(queryClient), restore));
    app.use(VueQueryPlugin, { queryClient });
  },
});

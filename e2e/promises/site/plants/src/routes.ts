import { defineVueApp } from '@esmx/router-vue';

export default {
  app: defineVueApp({ setup: (app) => app.provide('team', 'Vue') }),
  children: [
    {
      path: ':id',
      component: () => import('./PlantPage.vue'),
      loader: async ({ params, context }) => ({
        name: await context.ask(params.id),
        late: context.ask('late'),
      }),
      head: ({ params }) => ({ title: `Plant ${params.id}` }),
    },
  ],
};

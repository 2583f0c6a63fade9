import { defineRoute, type LazyRouteConfig, notFound } from '@esmx/router';
import { defineVueApp } from '@esmx/router-vue';
import AccountLayout from './AccountLayout.vue';
import AccountOverview from './AccountOverview.vue';
import { TOPICS } from './help';

export default {
  app: defineVueApp(),
  component: AccountLayout,
  head: { title: 'Account' },
  children: [
    { path: '', component: AccountOverview },
    { path: 'sign-in', component: () => import('./SignIn.vue'), head: { title: 'Sign in' } },
    defineRoute({
      path: 'help/:topic',
      component: () => import('./HelpPage.vue'),
      loader: (route) => TOPICS.find(({ id }) => id === route.params.topic) ?? notFound(),
      head: (_route, { title }) => ({ title }),
    }),
  ],
} satisfies LazyRouteConfig;

import type { LazyRouteConfig } from '@esmx/router';
import AccountPage from './AccountPage.vue';
import { app } from './app';

export default {
  app,
  component: AccountPage,
  head: { title: 'Account' },
} satisfies LazyRouteConfig;

import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import DiningCar from './DiningCar.vue';

export default {
  app,
  component: DiningCar,
  head: { title: 'Dining car' },
} satisfies LazyRouteConfig;

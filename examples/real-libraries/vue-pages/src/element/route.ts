import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import BookingForm from './BookingForm.vue';

export default {
  app,
  component: BookingForm,
  head: { title: 'Book a berth' },
} satisfies LazyRouteConfig;

import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import { Journey } from './Journey';

export default {
  app,
  component: Journey,
  head: { title: 'Your journey' },
} satisfies LazyRouteConfig;

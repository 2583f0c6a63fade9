import type { LazyRouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import { Cabins } from './Cabins';

export default {
  app: defineReactApp(),
  component: Cabins,
  head: { title: 'Cabins' },
} satisfies LazyRouteConfig;

import type { LazyRouteConfig } from '@esmx/router';
import { getTrains } from 'libs-router/api';
import { app } from './app';
import { Departures } from './Departures';

export default {
  app,
  component: Departures,
  // Not awaited: the page leaves at once, and the trains follow in the same response.
  loader: (route) => ({ trains: getTrains(route) }),
  head: { title: 'Departures' },
} satisfies LazyRouteConfig;

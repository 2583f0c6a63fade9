import type { LazyRouteConfig } from '@esmx/router';
import { getTrains } from 'libs-router/api';
import { app } from './app';
import { Timetable } from './Timetable';

export default {
  app,
  component: Timetable,
  loader: getTrains,
  head: { title: 'Timetable' },
} satisfies LazyRouteConfig;

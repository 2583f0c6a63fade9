import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import { Tickets } from './Tickets';

export default { app, component: Tickets, head: { title: 'Tickets' } } satisfies LazyRouteConfig;

import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import TicketList from './TicketList.vue';

export default { app, component: TicketList, head: { title: 'Tickets' } } satisfies LazyRouteConfig;

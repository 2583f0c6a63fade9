import type { LazyRouteConfig } from '@esmx/router';

import { app } from './app';
import CityGuide from './CityGuide.vue';

export default { app, component: CityGuide } satisfies LazyRouteConfig;

import { Router } from '@esmx/router';
import { routes } from './routes';

new Router({ routes, context: { ask: async (what) => `${what} from the browser` } }).start();

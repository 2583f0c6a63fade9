import { Router } from '@esmx/router';
import { routes } from './routes';

new Router({ routes }).start();

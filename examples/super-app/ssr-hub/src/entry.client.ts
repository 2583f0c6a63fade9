import { Router } from '@esmx/router';
import { routes } from './routes';
import { rememberCart } from './visit';

new Router({ routes }).start();
rememberCart();

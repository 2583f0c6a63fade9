import { Router } from '@esmx/router';
import { hydrateRoot } from 'react-dom/client';
import * as byHand from './by-hand.js';
import { control } from './control.js';
import { routes } from './routes.js';

const { pathname } = location;
const serverNodes = [...document.querySelectorAll('#app :not(script, template, link)')];
const router = new Router({
  routes: pathname.startsWith('/hand') ? byHand.routes : routes,
  ...self.routerOptions,
});
router.onError((error) => control.errors.push(error.message));
Object.assign(self, { router, control, serverNodes, Router });
self.beforeStart?.();

if (pathname.startsWith('/hand/vue')) byHand.createVueApp(router).mount('#app');
if (pathname === '/hand/react')
  hydrateRoot(document.getElementById('app'), byHand.createReactTree(router));
router.start().then(() => {
  self.started = true;
});

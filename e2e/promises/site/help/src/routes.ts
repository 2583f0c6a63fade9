import { createRouter, createWebHistory, defineRemote, RouterView } from '@esmx/router-vue/compat';
import { createApp } from 'vue';

const router = createRouter({
  history: createWebHistory(),
  routes: [
    { path: '/', redirect: '/returns' },
    { path: '/:topic', component: () => import('./HelpTopic.vue') },
  ],
});

export default defineRemote(() => createApp(RouterView).use(router));

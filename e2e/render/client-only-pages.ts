/** None of this has ever run on a server. */
export const CLIENT_ONLY = {
  'src/theme.js': "export const theme = localStorage.getItem('theme') ?? 'light';",
  'src/spa.css': 'h1 { color: rgb(0, 0, 255); }',
  'src/routes.js': `import { createRouter, createWebHistory, defineRemote, RouterView } from '@esmx/router-vue/compat';
    import { createApp, h } from 'vue';
    import './spa.css';
    import { theme } from './theme';
    const router = createRouter({ history: createWebHistory(), routes: [] });
    router.beforeEach(async (to) => {
      document.title = 'Dashboard';
      if (router.hasRoute('any')) return;
      await null;
      router.addRoute({ name: 'any', path: '/:page*', component: { render: () => h('h1', theme + ' ' + to.path) } });
      return to.fullPath;
    });
    export default defineRemote(() => createApp({ render: () => h(RouterView) }).use(router));`,
  'src/Page.js': `import { h } from 'vue'; import { theme } from './theme';
    export default { render: () => h('h2', theme) };`,
  'src/widget.js': `import { defineVueApp } from '@esmx/router-vue'; import component from './Page';
    export default defineVueApp({ component });`,
  'src/own.js': `import { defineVueApp } from '@esmx/router-vue';
    export default { ssr: false, app: defineVueApp(), children: [{ path: 'page', component: () => import('./Page') }] };`,
};

import { DOCUMENT } from '../support/page.ts';
import { links, module } from '../support/project.ts';

const sfc = (template, script = '') => `<template>${template}</template>\n${script}`;

/** An ordinary Vue Router app. Every module below holds these same files. */
const app = {
  'src/router.ts': `import { createRouter, createWebHistory } from 'vue-router';
    import Home from './Home.vue';
    const router = createRouter({
      history: createWebHistory(),
      scrollBehavior: (to, from, saved) => saved ?? { top: to.name === 'edit' ? 120 : 0 },
      routes: [
        { path: '/:rest(.*)*', component: { render: () => 'Nothing here' }, meta: { statusCode: 404 } },
        { path: '/', component: Home, meta: { title: 'Home' } },
        { path: '/books/:id(\\\\d+)', alias: '/b/:id', name: 'book', props: true, meta: { title: 'Book' },
          component: () => import('./Book.vue'),
          children: [{ path: 'edit', name: 'edit', component: () => import('./Edit.vue') }] },
        { path: '/first', redirect: { name: 'book', params: { id: 1 } } },
        { path: '/admin', component: Home, meta: { private: true } },
        { path: '/flaky', component: Home, beforeEnter() { if (!globalThis.mended) throw new Error('flaky'); } },
      ],
    });
    router.beforeEach((to, from, next) => (to.meta.private ? next({ path: '/', query: { denied: to.path } }) : next()));
    router.afterEach((to) => { if (typeof document === 'object' && !window.guardsSetNoTitle) document.title = to.meta.title; });
    export default router;`,
  'src/App.vue': sfc(
    `<div style="min-height: 4000px">
      <nav style="position: fixed; top: 40px"><RouterLink to="/">Start</RouterLink> <router-link to="/first">First</router-link>
        <RouterLink to="/b/2">Second</RouterLink> <RouterLink to="/admin">Admin</RouterLink></nav>
      <p id="where" style="padding-top: 50px">{{ $route.fullPath }}</p>
      <RouterView v-slot="{ Component }"><Transition :css="false"><KeepAlive><component :is="Component" /></KeepAlive></Transition></RouterView>
    </div>`,
    `<script setup>import { onMounted } from 'vue'; import { useRouter } from 'vue-router';
    const router = useRouter(); onMounted(() => { window.appRouter = router; });</script>`,
  ),
  'src/Home.vue': sfc('<h1>Home</h1>'),
  'src/Book.vue': sfc(
    `<div id="book"><h1>Book {{ id }}</h1><button @click="likes++">{{ likes }} likes</button><i>{{ came }}</i>
      <button @click="$router.push({ name: 'edit' })">Edit</button><router-view /></div>`,
    `<script>export default { props: ['id'], data: () => ({ likes: 0, came: '' }),
      beforeRouteEnter(to, from, next) { next((vm) => { vm.came = 'from ' + from.path; }); } };</script>
    <style>#book { color: rgb(0, 90, 0); }</style>`,
  ),
  'src/Edit.vue': sfc(
    '<input v-model="draft" :placeholder="route.meta.title">',
    `<script setup>import { ref } from 'vue'; import { onBeforeRouteLeave, useRoute } from 'vue-router';
    const route = useRoute(); const draft = ref(''); onBeforeRouteLeave(() => !draft.value);</script>`,
  ),
};

const IMPORTS =
  "import { createApp } from 'vue'; import App from './App.vue'; import router from './router';";
const dependencies = { vue: '^3.5.0', '@esmx/router': '*', '@esmx/router-vue': '*' };
const ALIAS =
  "config({ config }) { config.resolve.alias['vue-router'] = '@esmx/router-vue/compat'; }";

/** The three ways to point `vue-router` at compat, and none. */
function options(way, modules = {}) {
  const imports =
    way === 'imports'
      ? { 'vue-router': modules.links ? 'libs/@esmx/router-vue/compat' : '@esmx/router-vue/compat' }
      : {};
  const aliases = way === 'aliases' ? { 'vue-router': '@esmx/router-vue/compat' } : {};
  return `{ modules: ${JSON.stringify({ ...modules, imports, aliases })},
    devApp: async (esmx) => (await import('@esmx/rspack-vue')).createRspackVue3App(esmx, { ${way === 'alias' ? ALIAS : ''} }) }`;
}

const alone = (name, way) =>
  module(name, {
    pkg: { dependencies },
    options: options(way),
    files: {
      ...app,
      'src/entry.client.ts': `${IMPORTS} createApp(App).use(router).mount('#app');`,
      'src/entry.server.ts': `export default (rc) => { const html = ''; ${DOCUMENT} };`,
    },
  });

const remote = (way) =>
  module(`by-${way}`, {
    pkg: { dependencies },
    options: options(way, { links: links('libs'), exports: [{ routes: './src/routes.ts' }] }),
    files: {
      ...app,
      'src/routes.ts': `${IMPORTS} import { defineRemote } from '@esmx/router-vue/compat';
        export default defineRemote(() => createApp(App).use(router));`,
    },
  });

export const site = {
  ...alone('real'),
  ...alone('alone', 'aliases'),
  ...remote('alias'),
  ...remote('imports'),
  ...module('libs', {
    pkg: { dependencies },
    options: {
      modules: {
        exports: [
          'pkg:vue',
          'pkg:@esmx/router',
          'pkg:@esmx/router-vue',
          'pkg:@esmx/router-vue/compat',
        ],
      },
    },
  }),
  ...module('hub', {
    pkg: { dependencies },
    options: options(undefined, { links: links('libs', 'by-alias', 'by-imports') }),
    files: {
      'src/Shell.vue':
        sfc(`<main><header style="position: fixed; top: 8px"><RouterLink to="/">Hub</RouterLink>
        <RouterLink to="/alias/first">Into alias</RouterLink> <RouterLink to="/imports">Into imports</RouterLink></header><RouterView /></main>`),
      'src/Broken.vue': sfc(
        '<button style="margin-top: 50px" @click="retry">Retry {{ error.status }}</button>',
        "<script setup>defineProps(['error', 'retry']);</script>",
      ),
      'src/routes.ts': `import { defineVueApp } from '@esmx/router-vue';
        import Shell from './Shell.vue'; import Broken from './Broken.vue';
        export const routes = [{ path: '/', app: defineVueApp(), component: Shell, errorComponent: Broken, head: { title: 'Hub' }, children: [
          { path: '', component: { render: () => 'Front page' } },
          { path: 'alias', lazy: () => import('by-alias/routes') },
          { path: 'imports', lazy: () => import('by-imports/routes') },
        ] }];`,
      'src/entry.client.ts': `import { Router } from '@esmx/router'; import { routes } from './routes';
        window.hub = new Router({ routes }); window.hub.start();`,
      'src/entry.server.ts': `import { Router } from '@esmx/router'; import { routes } from './routes';
        export default async (rc) => {
          const { url, req, res } = rc.params;
          const router = new Router({ routes, req, res });
          await router.replace(url);
          const html = await router.renderToString();
          ${DOCUMENT}
        };`,
    },
  }),
};

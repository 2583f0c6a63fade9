import { STORE } from './vue-pages.ts';

/** Pinia 2 picks its Vue through vue-demi's install script, which would choose this repository's Vue 3. */
export const VUE2_OPTIONS = `{
  types: false,
  modules: { links: { base: '../base/dist' }, exports: [{ routes: './src/routes' },
    'pkg:vue', 'pkg:vue-server-renderer', 'pkg:@esmx/router-vue'] },
  devApp: async (esmx) => (await import('@esmx/rspack-vue')).createRspackVue2App(esmx, {
    config: ({ config }) => void Object.assign(config.resolve.alias,
      { pinia: 'pinia2', 'vue-demi$': 'vue-demi/lib/v2.7/index.mjs' }),
  }),
}`;

export const VUE2_PAGES = {
  'node_modules/vue': { symlink: 'node_modules/vue2' },
  'src/store.js': STORE,
  'src/User.vue': `<template><div><button id="kept" @click="n++">n={{ n }}</button>
      <p id="user">{{ user.name }} {{ [...user.seen].join() }}</p><p id="visit">{{ user.visit }} {{ data }}</p></div></template>
    <script>import { useLoaderData } from '@esmx/router-vue'; import { signIn, useUser } from './store';
    export default { data: () => ({ n: 0 }), setup: () => ({ user: useUser(), data: useLoaderData() }),
      serverPrefetch() { return this.$route.path.endsWith('prefetch') && signIn(this.$route); } };</script>`,
  'src/Layout.vue': `<template><div><h1>{{ $route.path }}</h1>
    <router-link to="/old/layout/b">On</router-link><router-view /></div></template>`,
  'src/other.js': `import Vue from 'vue'; import VueRouter from 'vue-router3';
    Vue.use(VueRouter);
    export default { component: { render: (h) => h('h1', 'Other') } };`,
  'src/routes.js': `import { defineVueApp, RouterView } from '@esmx/router-vue';
    import { createPinia, PiniaVuePlugin } from 'pinia';
    import Vue from 'vue';
    import Layout from './Layout.vue';
    import { noteVisit, signIn } from './store';
    import User from './User.vue';
    Vue.use(PiniaVuePlugin);
    const text = (path) => ({ path, component: { functional: true, render: (h) => h('h2', path) } });
    export default {
      app: defineVueApp({
        setup(options, _router, view) {
          options.pinia = createPinia();
          options.pinia.state.value = view.carry('pinia', () => options.pinia.state.value) ?? {};
        },
      }),
      children: [
        { path: 'prefetch', component: User },
        { path: 'loader', component: User, loader: signIn },
        { path: 'guard', component: User, beforeEnter: signIn },
        { path: 'visit', component: User, beforeEnter: noteVisit, loader: () => 'loaded' },
        { path: 'other', lazy: () => import('./other') },
        { path: 'layout', component: Layout, children: [text('a'), text('b')] },
        { path: 'function', component: { functional: true, render: (h) => h('section', [h(RouterView)]) },
          children: [text('a')] },
      ],
    };`,
};

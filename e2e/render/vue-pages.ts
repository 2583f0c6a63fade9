import { recipe } from './recipe.ts';

const sfc = (template, script = '') =>
  `<script setup>import { ref } from 'vue'; const n = ref(0); ${script}</script>\n<template>${template}</template>`;

const COUNTER = '<button id="kept" @click="n++">n={{ n }}</button>';

export const STORE = `import { createPinia, defineStore } from 'pinia';
    export const useUser = defineStore('user', { state: () => ({ name: 'nobody', visit: '', seen: new Set() }) });
    export function addPinia(app, view) {
      const pinia = createPinia();
      const add = (stores) => { pinia.state.value = { ...stores, ...pinia.state.value }; };
      add(view.carry('pinia', () => pinia.state.value, add) ?? {});
      return app.use(pinia);
    }
    /** The store is asked for after the wait, outside any component. */
    export async function signIn({ query }) {
      if (!import.meta.env.SSR) return;
      await gate(query.g);
      useUser().name = query.user;
      useUser().seen.add(query.user);
    }
    /** The same, on both sides. */
    export async function noteVisit({ query }) {
      await null;
      useUser().visit = query.visit;
    }`;

const SHARED = {
  'src/store.js': STORE,
  'src/User.vue': sfc(
    `<div>${COUNTER}<p id="user">{{ user.name }} {{ [...user.seen].join() }}</p>
      <Teleport to="body"><i id="kept-toast">toast {{ n }}</i></Teleport></div>`,
    `import { getCurrentInstance, onServerPrefetch } from 'vue'; import { signIn, useUser } from './store';
    const props = defineProps(['signsIn']); const user = useUser(); const { $route } = getCurrentInstance().proxy;
    onServerPrefetch(() => props.signsIn && signIn($route));`,
  ),
};

export const VUE_PAGES = {
  ...SHARED,
  'src/Teleports.vue': sfc(
    `<div>${COUNTER}
      <Teleport to="body"><p id="kept-body">body {{ n }}</p>
        <Teleport to="body"><p id="kept-nested">nested {{ n }}</p></Teleport></Teleport>
      <Teleport to="body" disabled><p id="kept-here">here {{ n }}</p></Teleport>
      <Teleport to="#modals"><p id="kept-modal">modal {{ n }}</p></Teleport>
      <Teleport to="#in-shell"><p id="kept-inner">inner {{ n }}</p></Teleport>
      <Teleport to="body > aside"><p id="any">any {{ n }}</p></Teleport>
      <Teleport to="#made"><p id="late">made {{ n }}</p></Teleport>
      <MicroApp :app="widget" /></div>`,
    `import { MicroApp } from '@esmx/router-vue'; import { onBeforeMount } from 'vue'; import widget from './widget';
    onBeforeMount(() => document.getElementById('made') ??
      document.body.append(Object.assign(document.createElement('div'), { id: 'made' })));`,
  ),
  'src/Widget.vue': sfc(
    `<div :data-id="id"><button id="kept-vue" @click="n++">w={{ n }}</button>
      <Teleport to="body"><p id="kept-widget">widget {{ n }}</p></Teleport></div>`,
    "import { useId } from 'vue'; const id = useId();",
  ),
  'src/widget.js': `import { defineVueApp } from '@esmx/router-vue'; import component from './Widget.vue';
    export default defineVueApp({ component });`,
  'src/Async.vue': sfc(
    `<div :data-id="id">${COUNTER} {{ word }}</div>`,
    `import { useId } from 'vue'; const id = useId();
    const word = await new Promise((done) => setTimeout(done, 0, 'waited'));`,
  ),
  'src/Ids.vue': sfc(
    '<div><Async /><MicroApp :app="widget" /></div>',
    "import { MicroApp } from '@esmx/router-vue'; import Async from './Async.vue'; import widget from './widget';",
  ),
  'src/Loading.vue': sfc(
    `<div>${COUNTER}<Never v-if="n" /></div>`,
    `import { defineAsyncComponent, h } from 'vue';
    const Never = defineAsyncComponent({ loader: () => new Promise(() => {}), delay: 0, loadingComponent: () => h('i', 'Loading') });`,
  ),
  'src/Visit.vue': sfc(
    `<div>${COUNTER}<p id="visit">{{ user.visit }} {{ data }}</p></div>`,
    `import { useLoaderData } from '@esmx/router-vue'; import { useUser } from './store';
    const [user, data] = [useUser(), useLoaderData()];`,
  ),
  'src/Head.vue': sfc(
    COUNTER,
    `import { useHead } from '@unhead/vue';
    useHead({ title: 'From unhead', meta: [{ name: 'description', content: 'unhead' }] });`,
  ),
  'src/vuetify.js': recipe('vuetify.js'),
  'src/themed.js': `import component from './Themed.vue'; import { app } from './vuetify';
    export default { app, component };`,
  'src/Themed.vue': sfc(
    '<VApp><VBtn id="kept" color="primary" @click="n++">n={{ n }}</VBtn></VApp>',
    "import { VApp } from 'vuetify/components/VApp'; import { VBtn } from 'vuetify/components/VBtn';",
  ),
  'src/Side.vue': sfc(
    '<p id="side">{{ store.side }}</p>',
    `import { defineStore } from 'pinia';
    const store = defineStore('side', { state: () => ({ side: import.meta.env.SSR ? 'server' : 'browser' }) })();`,
  ),
  'src/Section.vue': sfc(
    `<div>${COUNTER}<Await :value="data.late"><template #fallback>Wait</template>
      <Teleport to="body"><p id="second">second {{ n }}</p></Teleport><Side /></Await>
      <Teleport to="body"><p id="first">first {{ n }}</p></Teleport></div>`,
    "import { Await, useLoaderData } from '@esmx/router-vue'; import Side from './Side.vue'; const data = useLoaderData();",
  ),
  'src/routes.js': `import { defineVueApp, useRoute } from '@esmx/router-vue';
    import { createHead as inBrowser } from '@unhead/vue/client';
    import { createHead as onServer, renderSSRHead } from '@unhead/vue/server';
    import { h } from 'vue';
    import Async from './Async.vue';
    import { addPinia, noteVisit, signIn, useUser } from './store';
    import User from './User.vue';

    function setup(app, router, view) {
      count(router.route.query.g + 'setup');
      const head = import.meta.env.SSR ? onServer({ disableDefaults: true }) : inBrowser();
      view.head(async () => (await renderSSRHead(head)).headTags);
      view.head(async () => (await null, '<meta name="for" content="' + useUser().name + '">'));
      addPinia(app, view).use(head);
    }
    export default {
      app: defineVueApp({ setup }),
      head: { title: 'Vue', meta: [{ name: 'description', content: 'route' }] },
      children: [
        { path: 'plain', component: { render: () => h('h1', 'Plain') } },
        { path: 'teleports', component: () => import('./Teleports.vue') },
        { path: 'async', component: () => import('./Async.vue') },
        { path: 'async-child', component: { render: () => h('section', h(Async)) } },
        { path: 'ids', component: () => import('./Ids.vue') },
        { path: 'loading', component: () => import('./Loading.vue') },
        { path: 'themed', lazy: () => import('./themed') },
        { path: 'head', component: () => import('./Head.vue') },
        { path: 'section', component: () => import('./Section.vue'),
          loader: ({ query }) => ({ late: Promise.resolve(gate(query.g)) }) },
        { path: 'function', component: () => h('h1', 'Rendered') },
        { path: 'with-props', component: (props, { attrs }) => h('h1', attrs, 'Rendered') },
        { path: 'with-route', component: () => h('h1', useRoute().path && 'Rendered') },
        { path: 'imported-function', component: async () => ({ default: () => h('h1', 'Rendered') }) },
        { path: 'module', component: { default: { render: () => h('h1', 'Rendered') } } },
        { path: 'prefetch', component: { render: () => h(User, { signsIn: true }) } },
        { path: 'loader', component: User, loader: signIn },
        { path: 'guard', component: User, beforeEnter: signIn },
        { path: 'visit', component: () => import('./Visit.vue'), beforeEnter: noteVisit, loader: () => 'loaded' },
      ],
    };`,
};

export const COMPAT_PAGES = {
  ...SHARED,
  'src/routes.js': `import { createRouter, createWebHistory, defineRemote, RouterView } from '@esmx/router-vue/compat';
    import { createApp, h } from 'vue';
    import { addPinia, signIn } from './store';
    import User from './User.vue';
    const router = createRouter({
      history: createWebHistory(),
      routes: [
        { path: '/guard', component: User, beforeEnter: signIn },
        { path: '/prefetch', component: User, props: { signsIn: true } },
      ],
    });
    export default defineRemote((hub, view) => {
      view.head(() => '<style>#user { color: rgb(255, 0, 0) }</style><meta name="author" content="compat">');
      return addPinia(createApp({ render: () => h(RouterView) }), view).use(router);
    });`,
};

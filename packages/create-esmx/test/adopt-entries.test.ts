import { expect, test } from 'vitest';
import { adopt, CRA, REACT, VUE, VUE2 } from './projects.ts';

const routed = { ...REACT, 'react-router': '^7.0.0' };
const vueRouted = { ...VUE, 'vue-router': '^4.0.0' };

/** Each snapshot is the remote's file, and then the list. */
async function result(dependencies, files) {
  const { code, notes, said } = await adopt(dependencies, files);
  return `\n${code ?? said}${notes.map((note) => `- ${note}\n`).join('')}`;
}

test('React: providers, styles and a router in the entry', async () => {
  const main = `import { StrictMode } from 'react'
import ReactDOM from 'react-dom/client'
import { BrowserRouter as Router } from 'react-router'
import './index.css'
import App from './App.tsx'

// One for the whole app
const client = new QueryClient()
;(window as any).client = client
const container = document.getElementById('root')
if (!container) throw new Error('No root')
const root = ReactDOM.createRoot(container as HTMLElement)

root.render(
  <StrictMode>
    <Provider client={client}><Router><App /></Router></Provider>
  </StrictMode>,
)
export { client }`;
  expect(await result(routed, { 'src/main.tsx': main })).toMatchInlineSnapshot(`
    "
    import { defineAdoptedRemote } from '@esmx/router-react/react-router/stand-in';
    import { StrictMode } from 'react'
    import { BrowserRouter as Router } from 'react-router'
    import './index.css'
    import App from './App.tsx'

    // One for the whole app
    const client = new QueryClient()

    ;(window as any).client = client

    export default defineAdoptedRemote(() => (
      <div id="root">
        <StrictMode>
          <Provider client={client}><Router><App /></Router></Provider>
        </StrictMode>
      </div>
    ));
    "
  `);
});

test("React: Redux's template, which mounts under a condition, and has no router", async () => {
  const main = `import { createRoot } from "react-dom/client"
import { App } from "./App"
const container = document.getElementById("root")
if (container) {
  const root = createRoot(container)
  root.render(<Provider store={store}><App /></Provider>)
} else {
  throw new Error("No root")
}`;
  expect(await result(REACT, { 'src/main.jsx': main })).toMatchInlineSnapshot(`
    "
    import { defineReactApp } from '@esmx/router-react';
    import { App } from "./App"

    export default {
      app: defineReactApp({
        wrap: () => (
          <div id="root">
            <Provider store={store}><App /></Provider>
          </div>
        ),
      }),
      children: [{ path: '*' }],
    };
    "
  `);
});

test.each([
  'load().then((config) => createRoot(el).render(<App config={config} />));',
  'async function start() {\n  const config = await load();\n  createRoot(el).render(<App config={config} />);\n}\nstart().catch(console.error);',
  '(async () => {\n  const config = await load();\n  if (!el) return;\n  createRoot(el).render(<App config={config} />);\n})();',
])('React: an app that waits before it mounts: %s', async (start) => {
  const main = `import { createRoot } from 'react-dom/client';\nconst el = document.body;\n${start}`;
  const { code, notes } = await adopt(routed, { 'src/main.jsx': main });
  expect(code.split('\n').filter(Boolean).slice(1)).toEqual([
    'const config = await load();',
    'export default defineAdoptedRemote(() => (',
    '  <div id="root">',
    '    <App config={config} />',
    '  </div>',
    '));',
  ]);
  expect(notes).toEqual([expect.stringMatching(/^src\/main\.jsx:3 starts the app inside/)]);
});

test("React: create-react-app's old entry, behind Module Federation's bootstrap", async () => {
  const bootstrap = `import React from 'react';
import { render, type Root } from 'react-dom';
import * as serviceWorker from './serviceWorker';
import App from './App';
render(<App note={\`a
  b\`} />, document.getElementById('root'));
serviceWorker.unregister();`;
  const files = { 'src/index.ts': "import('./bootstrap');", 'src/bootstrap.tsx': bootstrap };
  expect(await result(CRA, files)).toMatchInlineSnapshot(`
    "
    // @ts-nocheck
    import { defineReactApp } from '@esmx/router-react';
    import React from 'react';
    import { type Root } from 'react-dom';
    import App from './App';

    export default {
      app: defineReactApp({
      wrap: () => (
      <div id="root">
      <App note={\`a
      b\`} />
    </div>
    ),
    }),
      children: [{ path: '*' }],
    };
    - src/bootstrap.tsx:7 is left out of the remote: serviceWorker.unregister();
    "
  `);
});

test('Vue: a store and a router made in the entry are made for each visit', async () => {
  const main = `import './main.css'
import { createApp } from 'vue'
import { createPinia } from 'pinia'
import App from './App.vue'
library.add(faUser)
const routes = [{ path: '/', component: App }]
const pinia = createPinia()
export const router = createRouter({ history: createWebHistory(), routes })
const app = createApp(App)
app.use(pinia).use(router)
useSession().restore()
router.isReady().then(() => app.mount('#app'))`;
  expect(await result(vueRouted, { 'src/main.ts': main })).toMatchInlineSnapshot(`
    "
    import { defineRemote } from '@esmx/router-vue/compat';
    import './main.css'
    import { createApp } from 'vue'
    import { createPinia } from 'pinia'
    import App from './App.vue'

    library.add(faUser)

    const routes = [{ path: '/', component: App }]

    export default defineRemote(() => {
      const pinia = createPinia()
      const router = createRouter({ history: createWebHistory(), routes })
      const app = createApp(App)
      app.use(pinia).use(router)
      useSession().restore()
      return app;
    });
    "
  `);
});

test('Vue: a start that waits', async () => {
  const main = `import { createApp } from 'vue'
import router from './router'
async function bootstrap() {
  const app = createApp(App)
  const config = await fetchConfig()
  await setupI18n(app, config)
  const user = await signIn(app)
  app.use(router)
  await router.isReady()
  app.mount('#app')
}
bootstrap()`;
  expect(await result(vueRouted, { 'src/main.js': main })).toMatchInlineSnapshot(`
    "
    import { defineRemote } from '@esmx/router-vue/compat';
    import { createApp } from 'vue'
    import router from './router'

    const config = await fetchConfig()

    export default defineRemote(() => {
      const app = createApp(App)
      void setupI18n(app, config);
      // const user = await signIn(app)
      app.use(router)
      return app;
    });
    - src/main.js:3 starts the app inside a function or a condition. The remote takes those steps as it loads: check them
    - src/main.js:6 is not waited for in the remote, whose factory cannot wait. A router guard can
    - src/main.js:7 waits, which the remote's factory cannot. It is a comment there: rewrite it
    "
  `);
});

test.each([
  ["createApp(App).mount('#app')", ''],
  ["createApp(App).use(store).mount('#app')", 'setup(app) { app.use(store); },'],
  [
    "const vm = createApp(App).use(a)\nvm.use(b)\nvm.mount('#app')",
    'setup(app) { const vm = app.use(a) vm.use(b) },',
  ],
  ["const app = createApp(App)\napp.use(a)\napp.mount('#app')", 'setup(app) { app.use(a) },'],
])('Vue with no router: %s', async (start, setup) => {
  const { code } = await adopt(VUE, { 'src/main.js': `import { createApp } from 'vue'\n${start}` });
  expect(code.replace(/\s+/g, ' ')).toBe(
    `import { defineVueApp } from '@esmx/router-vue'; export default { app: defineVueApp({ component: App, ${setup && `${setup} `}}), children: [{ path: '*' }], }; `,
  );
});

test.each([
  "new Vue({ el: '#app', router, store, render: (h) => h(App) })",
  "new Vue({ router, store, render: (h) => h(App) }).$mount('#app')",
  "const vm = new Vue({ router, store, render: (h) => h(App) })\nvm.$mount('#app')",
])('Vue 2: %s', async (start) => {
  const main = `import Vue from 'vue'\nVue.use(Element)\nVue.prototype.$bus = new Vue()\n${start}`;
  const { code } = await adopt({ ...VUE2, 'vue-router': '^3.5.1' }, { 'src/main.js': main });
  expect(code.replace(/\s+/g, ' ')).toBe(
    "import { defineRemote } from '@esmx/router-vue/vue-router-3'; import Vue from 'vue' Vue.use(Element) Vue.prototype.$bus = new Vue() " +
      'export default defineRemote(() => { return { router, store, render: (h) => h(App), }; }); ',
  );
});

test("React: an element that the app's theme needs is kept, and its check is not", async () => {
  const main = `import { createRoot } from 'react-dom/client';
const el = document.getElementById('root');
if (!el) throw new Error('No root');
const theme = createTheme({ container: el });
createRoot(el).render(<App theme={theme} />);`;
  const { code, notes } = await adopt(routed, { 'src/main.jsx': main });
  expect(code).toMatch(/const el = .*\n\nconst theme = /);
  expect(notes).toEqual([expect.stringMatching(/^src\/main\.jsx:2 looks for/)]);
});

test.each([
  "const pinia = createPinia();\nconst app = createApp(App).use(pinia);\napp.mount('#app');",
  "let app;\nfunction render() {\n  app = createApp(App);\n  app.use(createPinia()).mount('#app');\n}\nrender();",
  "const { app } = makeApp(createApp(App), createPinia());\napp.mount('#app');",
])('Vue: no app or store is made outside the factory: %s', async (start) => {
  const { code } = await adopt(vueRouted, { 'src/main.js': start });
  const [outside, inside] = code.split('export default');
  expect(outside).not.toContain('create');
  expect(inside.match(/create(App|Pinia)/g)).toHaveLength(2);
});

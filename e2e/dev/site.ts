import { DOCUMENT } from '../support/page.ts';
import { links, module } from '../support/project.ts';

const react = { dependencies: { react: '^19', 'react-dom': '^19' } };
const vue3 = { dependencies: { vue: '^3.5.0' } };
const vue2 = { dependencies: { vue: '^2.7.0' } };
const oldVue = { 'node_modules/vue': { symlink: 'node_modules/vue2' } };

function provider(name, pkg, packages, files) {
  const modules = {
    links: name === 'base' ? {} : links('base'),
    exports: packages.map((each) => `pkg:${each}`),
  };
  return module(name, { pkg, options: { modules }, files });
}

const remote = (name, pkg, from, files) =>
  module(name, {
    pkg,
    options: { modules: { links: links(from), exports: [{ app: './src/app.ts' }] } },
    files,
  });

function reactFiles(name) {
  return {
    'src/Counter.css': `#${name} { color: rgb(1, 1, 1); }`,
    'src/Counter.tsx': `import { useState } from 'react';
import './Counter.css';
export default function Counter() {
  const [count, setCount] = useState(0);
  return <button id="${name}" onClick={() => setCount(count + 1)}>${name} before {count}</button>;
}
`,
  };
}

const reactRemote = (name) =>
  remote(name, react, 'libs-react', {
    ...reactFiles(name),
    'src/app.ts': `import { defineReactApp } from '@esmx/router-react';
      import Counter from './Counter';
      export default defineReactApp({ component: Counter });`,
  });

const vueRemote = (name, pkg, from, files) =>
  remote(name, pkg, from, {
    ...files,
    'src/Counter.vue': `<template>
  <button id="${name}" @click="count++">${name} before {{ count }}</button>
</template>

<script setup lang="ts">
import { ref } from 'vue';
const count = ref<number>(0);
</script>

<style scoped>
button { color: rgb(1, 1, 1); }
</style>
`,
    'src/app.ts': `import { defineVueApp } from '@esmx/router-vue';
      import Counter from './Counter.vue';
      export default defineVueApp({ component: Counter });`,
  });

export const REMOTES = ['react-a', 'react-b', 'vue-a', 'vue-b', 'vue-old'];

/** A counter from every module on one page. Files have the same names in all of them. */
export const devSite = {
  ...provider('base', {}, ['@esmx/router']),
  ...provider('libs-react', react, ['react', 'react-dom', '@esmx/router-react']),
  ...provider('libs-vue3', vue3, ['vue', '@esmx/router-vue']),
  ...provider('libs-vue2', vue2, ['vue', 'vue-server-renderer', '@esmx/router-vue'], oldVue),
  ...reactRemote('react-a'),
  ...reactRemote('react-b'),
  ...vueRemote('vue-a', vue3, 'libs-vue3'),
  ...vueRemote('vue-b', vue3, 'libs-vue3'),
  ...vueRemote('vue-old', vue2, 'libs-vue2', oldVue),
  ...module('hub', {
    pkg: react,
    options: { modules: { links: links('libs-react', ...REMOTES) }, requestTimeout: 600_000 },
    files: {
      ...reactFiles('hub'),
      'src/lazy/Counter.css': reactFiles('lazy')['src/Counter.css'],
      'src/lazy/Counter.tsx': reactFiles('lazy')['src/Counter.tsx'],
      'src/Shell.tsx': `import { MicroApp, RouterView } from '@esmx/router-react';
        import Counter from './Counter';
        ${REMOTES.map((name, at) => `import app${at} from '${name}/app';`).join('\n')}
        export default function Shell() {
          return <main><Counter /><RouterView />${REMOTES.map((_, at) => `<MicroApp app={app${at}} />`).join('')}</main>;
        }`,
      'src/routes.ts': `import { defineReactApp } from '@esmx/router-react';
        import Shell from './Shell';
        export const routes = [{
          path: '/', app: defineReactApp(), component: Shell,
          children: [{ path: '', asyncComponent: () => import('./lazy/Counter') }],
        }];`,
      'src/entry.client.ts': `import { Router } from '@esmx/router';
        import { routes } from './routes';
        new Router({ routes }).start();
        window.edition = 'first';`,
      'src/entry.server.ts': `import { Router } from '@esmx/router';
import { routes } from './routes';
export default async (rc) => {
  const router = new Router({ routes, req: rc.params.req, res: rc.params.res });
  await router.replace(rc.params.url);
  const html = await router.renderToString();
  ${DOCUMENT}
};`,
    },
  }),
};

export function counterFile(name) {
  if (name === 'lazy') return 'hub/src/lazy/Counter.tsx';
  return `${name}/src/Counter.${name.startsWith('vue') ? 'vue' : 'tsx'}`;
}

export function styleFile(name) {
  return counterFile(name).replace('.tsx', '.css');
}

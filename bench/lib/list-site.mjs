import { DOCUMENT, module } from './support.mjs';

const ITEMS =
  'Array.from({ length: 20 }, (_, id) => ({ id, name: "Product " + id, price: 10 + id }))';

const SOURCES = {
  react: {
    pkg: { dependencies: { react: '^19', 'react-dom': '^19' } },
    adapter: "import { defineReactApp as defineApp } from '@esmx/router-react';",
    file: 'List.jsx',
    list: `const items = ${ITEMS};
      export default () => <ul>{items.map(({ id, name, price }) =>
        <li key={id} className="item"><a href={'/items/' + id}>{name}</a><span>{price}</span></li>)}</ul>;`,
    bare: `import { renderToString } from 'react-dom/server';
      import List from './List.jsx';
      export const bare = () => renderToString(<List />);`,
  },
  vue: {
    pkg: { dependencies: { vue: '^3.5.0' } },
    adapter: "import { defineVueApp as defineApp } from '@esmx/router-vue';",
    file: 'List.vue',
    list: `<script>const items = ${ITEMS}; export default { setup: () => ({ items }) };</script>
      <template><ul><li v-for="{ id, name, price } in items" :key="id" class="item"><a :href="'/items/' + id">{{ name }}</a><span>{{ price }}</span></li></ul></template>`,
    bare: `import { createSSRApp } from 'vue';
      import { renderToString } from 'vue/server-renderer';
      import { createMemoryHistory, createRouter, RouterView } from 'vue-router';
      import List from './List.vue';
      import { routes } from './table.js';
      export const bare = () => renderToString(createSSRApp(List));
      export async function vueRouter(url) {
        const router = createRouter({ history: createMemoryHistory(), routes });
        await router.push(url);
        return renderToString(createSSRApp(RouterView).use(router));
      }`,
  },
};

const table = (file, length) => `import List from './${file}';
  export const routes = Array.from({ length: ${length} }, (_, n) => ({ path: '/section' + n + '/:id', component: List }));`;

/** The same list with no Esmx. */
export function bareList(framework) {
  const { file, list, bare } = SOURCES[framework];
  return {
    [`bare/${file}`]: list,
    'bare/table.js': table(file, 'Number(process.env.ROUTES)'),
    'bare/render.jsx': bare,
  };
}

/** A hub whose `ROUTES` routes all show a list of 20 items. */
export function listSite(framework) {
  const { pkg, adapter, file, list } = SOURCES[framework];
  return module('hub', {
    pkg,
    options: { types: false },
    files: {
      [`src/${file}`]: list,
      'src/table.ts': table(file, 'import.meta.env.SSR ? Number(process.env.ROUTES ?? 10) : 10'),
      'src/routes.ts': `${adapter}
        import { routes as table } from './table';
        const app = defineApp();
        export const routes = table.map((route) => ({ ...route, app }));`,
      'src/blob.pdf': Buffer.alloc(32 * 1024, 'esmx'),
      'src/entry.client.ts': `import { Router } from '@esmx/router';
        import { routes } from './routes';
        import blob from './blob.pdf';
        new Router({ routes, context: { blob } }).start();`,
      'src/entry.server.ts': `import { Router } from '@esmx/router';
        import { routes } from './routes';
        export default async (rc) => {
          const { url, req, res } = rc.params;
          const router = new Router({ routes, req, res });
          await router.replace(url);
          const html = await router.renderToString();
          ${DOCUMENT}
        };`,
    },
  });
}

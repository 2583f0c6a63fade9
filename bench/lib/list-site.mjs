import { DOCUMENT, module } from './support.mjs';

const ITEMS =
  'Array.from({ length: 20 }, (_, id) => ({ id, name: "Product " + id, price: 10 + id }))';

const SOURCES = {
  react: {
    pkg: { dependencies: { react: '^19', 'react-dom': '^19' } },
    adapter: "import { defineReactApp as defineApp } from '@esmx/router-react';",
    files: {
      'src/List.tsx': `const items = ${ITEMS};
        export default () => <ul>{items.map(({ id, name, price }) =>
          <li key={id} className="item"><a href={'/items/' + id}>{name}</a><span>{price}</span></li>)}</ul>;`,
      'src/render.tsx': `import { renderToString } from 'react-dom/server';
        import List from './List';
        export const bare = () => renderToString(<List />);`,
    },
  },
  vue: {
    pkg: { dependencies: { vue: '^3.5.0' } },
    adapter: "import { defineVueApp as defineApp } from '@esmx/router-vue';",
    files: {
      'src/List.vue': `<script>const items = ${ITEMS}; export default { setup: () => ({ items }) };</script>
        <template><ul><li v-for="{ id, name, price } in items" :key="id" class="item"><a :href="'/items/' + id">{{ name }}</a><span>{{ price }}</span></li></ul></template>`,
      'src/render.ts': `import { createSSRApp } from 'vue';
        import { renderToString } from 'vue/server-renderer';
        import { createMemoryHistory, createRouter, RouterView } from 'vue-router';
        import List from './List';
        import { routes } from './table';
        export const bare = () => renderToString(createSSRApp(List));
        export async function vueRouter(url) {
          const router = createRouter({ history: createMemoryHistory(), routes });
          await router.push(url);
          return renderToString(createSSRApp(RouterView).use(router));
        }`,
    },
  },
};

/**
 * A hub whose `ROUTES` routes all show a list of 20 items. Its export `render` holds the same tree
 * from the same compilation, for a server with no Esmx in it.
 */
export function listSite(framework) {
  const { pkg, adapter, files } = SOURCES[framework];
  return module('hub', {
    pkg,
    options: {
      types: false,
      modules: { exports: [{ render: { client: false, server: './src/render' } }] },
    },
    files: {
      ...files,
      'src/table.ts': `import List from './List';
        const length = import.meta.env.SSR ? Number(process.env.ROUTES ?? 10) : 10;
        export const routes = Array.from({ length }, (_, n) => ({ path: '/section' + n + '/:id', component: List }));`,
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

// The shop as Esmx has it: a provider, a remote with an app of its own, and a hub with the shell.
import { links, module } from '../support.mjs';
import { parts } from './parts.mjs';

const FRAMEWORKS = {
  react: {
    dependencies: { react: '^19', 'react-dom': '^19' },
    define: 'defineReactApp',
    extension: 'jsx',
    layout: `import { RouterView } from '@esmx/router-react';
      import Shell from './Shell.jsx';
      export default () => <Shell><RouterView /></Shell>;`,
    page: `import { useLoaderData } from '@esmx/router-react';
      import Category from './Category.jsx';
      export default () => <Category category={useLoaderData()} />;`,
  },
  vue: {
    dependencies: { vue: '^3.5.0' },
    define: 'defineVueApp',
    extension: 'vue',
    layout: `<script setup>
      import { RouterView } from '@esmx/router-vue';
      import Shell from './Shell.vue';
      </script><template><Shell><RouterView /></Shell></template>`,
    page: `<script setup>
      import { useLoaderData } from '@esmx/router-vue';
      import Category from './Category.vue';
      const category = useLoaderData();
      </script><template><Category :category="category" /></template>`,
  },
};

// As `esmx create` writes them.
const ENTRIES = {
  'src/entry.client.ts': `import { Router } from '@esmx/router';
    import { routes } from './routes';
    new Router({ routes }).start();`,
  'src/entry.server.ts': `import { Router } from '@esmx/router';
    import { routes } from './routes';
    const cssInlineLimit = Number(process.env.CSS_INLINE_LIMIT ?? 16_000);
    export default async (rc) => {
      const { url, req, res } = rc.params;
      const router = new Router({ routes, req, res });
      await router.replace(url);
      const { html, stream } = await router.renderToStream(rc);
      rc.stream = stream;
      rc.cssInlineLimit = cssInlineLimit;
      rc.html = \`<!DOCTYPE html><html lang="en"><head><meta charset="utf-8">\${router.renderHead()}\${rc.preload()}\${rc.css()}</head>\` +
        \`<body><div id="app">\${html}</div>\${rc.importmap()}\${rc.moduleEntry()}\${rc.modulePreload()}</body></html>\`;
    };`,
};

export function esmxShop(framework) {
  const { dependencies, define, extension, layout, page } = FRAMEWORKS[framework];
  const adapter = `@esmx/router-${framework}`;
  const shared = [...Object.keys(dependencies), '@esmx/router', adapter];
  const make = (name, modules, files) =>
    module(name, { pkg: { dependencies }, options: { types: false, modules }, files });
  const imports = `import { ${define} } from '${adapter}';
    import Note from './Note.${extension}';`;
  return {
    ...make('libs', { exports: shared.map((name) => `pkg:${name}`) }),
    ...make(
      'shop',
      { links: links('libs'), exports: [{ routes: './src/routes.ts' }] },
      {
        ...parts(framework, 'src'),
        [`src/Page.${extension}`]: page,
        'src/routes.ts': `${imports}
          import { findCategory } from './catalogue.js';
          import Page from './Page.${extension}';
          import './shop.css';
          export default { app: ${define}(), children: [
            {
              path: ':category',
              component: Page,
              loader: (route) => findCategory(route.params.category),
              head: (route, category) => ({ title: category.title }),
            },
            { path: ':category/:product', component: Note },
          ] };`,
      },
    ),
    ...make(
      'hub',
      { links: links('libs', 'shop') },
      {
        ...parts(framework, 'src'),
        ...ENTRIES,
        [`src/Layout.${extension}`]: layout,
        'src/routes.ts': `${imports}
          import Layout from './Layout.${extension}';
          import './shell.css';
          export const routes = [{ path: '/', app: ${define}(), component: Layout, children: [
            { path: '', component: Note },
            { path: 'help/:topic', component: Note },
            { path: 'shop', lazy: () => import('shop/routes') },
          ] }];`,
      },
    ),
  };
}

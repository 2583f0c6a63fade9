import fs from 'node:fs';
import path from 'node:path';
import { links, module, REPO } from '../support/project.ts';

// The configuration and the test of a page are the manual's own samples.
const manual = fs.readFileSync(path.join(REPO, 'docs/testing.md'), 'utf8');
const [CONFIG, PAGE_TEST] = [...manual.matchAll(/```tsx?\n(.*?)```/gs)].map(([, code]) => code);

const react = { dependencies: { react: '^19' } };
const vue = { dependencies: { vue: '^3' } };
const VITEST = `import { expect, test, vi } from 'vitest';`;

/** These two are built, and lose their source. Each has a lazy chunk with a stylesheet. */
export const prebuilt = {
  ...module('badge', {
    pkg: react,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ Badge: './src/Badge.tsx' }] },
    },
    files: {
      'src/Badge.tsx': `import { lazy, Suspense } from 'react';
        const Inner = lazy(() => import('./Inner'));
        export default () => <Suspense><Inner /></Suspense>;`,
      'src/Inner.tsx': `import './inner.css';
        import { Auth } from 'libs/auth';
        import { useContext } from 'react';
        export default () => <b>badge of {useContext(Auth)}</b>;`,
      'src/inner.css': 'b { color: red; }',
    },
  }),
  ...module('shelf', {
    pkg: vue,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ Shelf: './src/shelf.ts' }] },
    },
    files: {
      'src/shelf.ts': `import { defineAsyncComponent } from 'vue';
        export default defineAsyncComponent(() => import('./Shelf.vue'));`,
      'src/Shelf.vue': `<script setup>import { ref } from 'vue'; const count = ref(0);</script>
        <template><button @click="count++">shelf {{ count }}</button></template>
        <style scoped>button { color: red; }</style>`,
    },
  }),
  ...module('libs', {
    pkg: { dependencies: { react: '^19', vue: '^3' } },
    options: {
      types: false,
      modules: {
        exports: [
          'pkg:react',
          'pkg:vue',
          'pkg:only-here',
          { auth: './src/auth.ts', db: { client: false, server: './src/db.ts' } },
        ],
      },
    },
    files: {
      '.env': 'VITE_TEAM=libs',
      'node_modules/only-here/package.json': {
        name: 'only-here',
        version: '1.0.0',
        type: 'module',
      },
      'node_modules/only-here/index.js': "export default 'from the provider';",
      'src/auth.ts': `import { createContext, useContext } from 'react';
        export const Auth = createContext('nobody');
        export const useUser = () => useContext(Auth);
        export const env = () => import.meta.env;`,
      'src/db.ts': 'export const rows = [import.meta.env.SSR];',
    },
  }),
};

export const tested = {
  ...module('orders', {
    pkg: react,
    options: {
      modules: {
        links: { ...links('libs', 'notes'), badge: './node_modules/badge/dist' },
        imports: { session: 'libs/auth' },
        exports: [{ routes: './src/routes.tsx' }],
      },
    },
    files: {
      'vitest.config.ts': CONFIG,
      'tsconfig.json': { compilerOptions: { jsx: 'react-jsx', paths: { '@/*': ['./src/*'] } } },
      '.env':
        '\uFEFFVITE_TEAM=orders\r\nPUBLIC_ONLY=ours\r\nREACT_APP_KEY=key\r\nSECRET=hidden\r\n',
      '.env.test': 'VITE_TEAM=orders-test',
      'src/env.ts': `export const env = () => import.meta.env;
        export const key = process.env.REACT_APP_KEY;
        export const text = 'import.meta.env';`,
      'src/User.tsx': `import { useUser } from 'libs/auth';
        export default () => <p>user={useUser()}</p>;`,
      'src/routes.tsx': `import { defineReactApp, useLoaderData } from '@esmx/router-react';
        const component = () => <h1>Order {useLoaderData()}</h1>;
        export default { app: defineReactApp(), children: [{ path: ':id', component, loader: (route) => route.params.id }] };`,
      'src/page.test.tsx': PAGE_TEST,
      'src/links.test.tsx': `${VITEST}
        import { render } from '@testing-library/react';
        import Badge from 'badge/Badge';
        import * as auth from 'libs/auth';
        import Note from 'notes/Note';
        import word from 'only-here';
        import named from 'orders/routes';
        import User from 'orders/src/User';
        import * as session from 'session';
        import { getState, State } from '@esmx/class-state';
        import { env, key, text } from '@/env';
        import routes from './routes';
        test('source and installed modules have one React and one context', async () => {
          const view = render(<auth.Auth value="Ada"><User /><Note /><Badge /></auth.Auth>);
          await view.findByText('badge of Ada', {}, { timeout: 60_000 });
          expect(view.container.textContent).toBe('user=Adanote for Adabadge of Ada');
        });
        test('aliases, the own name, and a package that only the provider has', () => {
          expect([session.Auth === auth.Auth, named === routes, word]).toEqual([true, true, 'from the provider']);
        });
        test("our packages are a browser's, where state needs no request", () => {
          class Cart extends State { static key = 'cart'; count = 1; }
          expect(getState(Cart).count).toBe(1);
        });
        test('each module has its own variables', () => {
          const common = { MODE: 'test', DEV: true, PROD: false, SSR: false };
          expect(env()).toEqual({ ...common, BASE_URL: '/orders/', VITE_TEAM: 'orders-test', PUBLIC_ONLY: 'ours' });
          expect(auth.env()).toEqual({ ...common, BASE_URL: '/libs/', VITE_TEAM: 'libs' });
          expect([key, text, import.meta.env.PUBLIC_ONLY]).toEqual(['key', 'import.meta' + '.env', 'ours']);
          vi.stubEnv('VITE_TEAM', 'stub');
          expect([env().VITE_TEAM, auth.env().VITE_TEAM]).toEqual(['stub', 'stub']);
        });`,
      'src/mock.test.tsx': `${VITEST}
        import { render } from '@testing-library/react';
        import Badge from 'badge/Badge';
        import Note from 'notes/Note';
        import User from './User';
        vi.mock('libs/auth', async () => ({ Auth: (await import('react')).createContext('mock'), useUser: () => 'mock' }));
        vi.mock('notes/Note');
        test('a mock holds for every importer', async () => {
          const view = render(<><User /><Note /><Badge /></>);
          await view.findByText('badge of mock', {}, { timeout: 60_000 });
          expect(view.container.textContent).toBe('user=mockbadge of mock');
          expect(Note).toHaveBeenCalled();
        });`,
      'src/server.test.tsx': `// @vitest-environment node
        ${VITEST}
        import { text } from 'node:stream/consumers';
        import Badge from 'badge/Badge';
        import { rows } from 'libs/db';
        import { prerenderToNodeStream } from 'react-dom/static';
        test('under node, the server side is linked', async () => {
          expect(rows).toEqual([true]);
          expect(await text((await prerenderToNodeStream(<Badge />)).prelude)).toContain('nobody');
        });`,
    },
  }),
  ...module('notes', {
    pkg: react,
    options: {
      modules: {
        links: links('libs'),
        imports: { who: 'libs/auth' },
        exports: [{ Note: './src/Note' }],
      },
    },
    files: {
      'src/Note.tsx': `import { useState } from 'react';
        import { useUser } from 'who';
        export default function Note() { return <i>{useState('note')[0]} for {useUser()}</i>; }`,
    },
  }),
  ...module('plants', {
    pkg: vue,
    options: { modules: { links: links('libs', 'shelf', 'picker') } },
    files: {
      'vitest.config.ts': `import vue from '@vitejs/plugin-vue';\n${CONFIG.replace('[esmx()]', '[esmx(), vue()]')}`,
      '.env': 'VITE_WORD=Order',
      'src/Order.vue': `<script setup>
        import { useLoaderData } from '@esmx/router-vue';
        const [id, word] = [useLoaderData(), import.meta.env.VITE_WORD];
        </script><template><h1>{{ word }} {{ id }}</h1></template>`,
      'src/routes.ts': `import { defineVueApp } from '@esmx/router-vue';
        export default { app: defineVueApp(), children: [{ path: ':id', component: () => import('./Order.vue'), loader: (route) => route.params.id }] };`,
      'src/page.test.ts': PAGE_TEST,
      'src/links.test.ts': `${VITEST}
        import { fireEvent, render } from '@testing-library/vue';
        import Picker from 'picker/Picker';
        import Shelf from 'shelf/Shelf';
        import { h } from 'vue';
        test('source and prebuilt components update under one Vue', async () => {
          const view = render({ render: () => [h(Picker), h(Shelf)] });
          await fireEvent.click(await view.findByText('shelf 0', {}, { timeout: 60_000 }));
          await fireEvent.click(view.getByText('picker 0'));
          expect(view.container.textContent).toBe('picker 1shelf 1');
        });`,
    },
  }),
  ...module('picker', {
    pkg: vue,
    options: { modules: { exports: [{ Picker: './src/Picker.vue' }] } },
    files: {
      'src/Picker.vue': `<script setup>import { ref } from 'vue'; const count = ref(0);</script>
        <template><button @click="count++">picker {{ count }}</button></template>`,
    },
  }),
  ...module('account', {
    pkg: { dependencies: { vue: '^2.7' } },
    files: {
      'vitest.config.ts': CONFIG,
      'node_modules/vue': { symlink: 'node_modules/vue2' },
      'src/routes.ts': `import { defineVueApp } from '@esmx/router-vue';
        const component = { render(h) { return h('h1', 'Order ' + this.$route.params.id); } };
        export default { app: defineVueApp(), children: [{ path: ':id', component }] };`,
      'src/page.test.ts': PAGE_TEST,
    },
  }),
  ...module('wrong', {
    options: { modules: { links: links('libs') } },
    files: {
      'vitest.config.ts': CONFIG,
      'src/export.test.ts': "import 'libs/auht';",
      'src/module.test.ts': "import 'lib/auth';",
      'src/side.test.ts': "import 'libs/db';",
    },
  }),
};

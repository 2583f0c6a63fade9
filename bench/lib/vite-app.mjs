// One React app of 100 components, set up as a plain Vite app, as an Esmx hub, and as a remote.
import { DOCUMENT, links, module } from './support.mjs';

const PAGES = 10;
const PARTS = 10;
const upTo = (count) => Array.from({ length: count }, (_, at) => at);

const pkg = { dependencies: { react: '^19', 'react-dom': '^19' } };
const withVite = { ...pkg, devDependencies: { '@esmx/vite': '*' } };

const part = (name) => ({
  [`src/parts/${name}.css`]: `.${name} { display: flex; gap: 4px; }`,
  [`src/parts/${name}.tsx`]: `import { useState } from 'react';
    import './${name}.css';
    export function ${name}({ items }: { items: string[] }) {
      const [chosen, choose] = useState<string>();
      return <ul className="${name}">{items.map((item) =>
        <li key={item} onClick={() => choose(item)}>{item === chosen ? <b>{item}</b> : item}</li>)}</ul>;
    }`,
});

function page(number) {
  const names = upTo(PARTS).map((at) => `Part${number}x${at}`);
  const source = `${names.map((name) => `import { ${name} } from '../parts/${name}';`).join('\n')}
    export default function Page() {
      return <main>${names.map((name) => `<${name} items={['a', 'b']} />`).join('')}</main>;
    }`;
  return Object.assign({ [`src/pages/Page${number}.tsx`]: source }, ...names.map(part));
}

const app = Object.assign(...upTo(PAGES).map(page), {
  'vite.config.ts':
    "import react from '@vitejs/plugin-react';\nexport default { plugins: [react()] };",
  'src/Panel.tsx': `import { lazy, Suspense, useState } from 'react';
    const pages = [${upTo(PAGES).map((at) => `lazy(() => import('./pages/Page${at}'))`)}];
    export default function Panel() {
      const [at, setAt] = useState(-1);
      const Page = pages[at];
      return <section><h2>orders edition0</h2>
        <button onClick={() => setAt(at + 1)}>Next</button><Suspense>{Page && <Page />}</Suspense></section>;
    }`,
});

const client = (from) => `import { createRoot } from 'react-dom/client';
  import Panel from '${from}';
  createRoot(document.getElementById('app')).render(<Panel />);`;

const server = (from, body) => `import { renderToString } from 'react-dom/server';
  import Panel from '${from}';
  export default (rc) => { const html = renderToString(<Panel />); ${body} };`;

const entries = (from, body = DOCUMENT) => ({
  'src/entry.client.tsx': client(from),
  'src/entry.server.tsx': server(from, body),
});

/** Builds the client and the server in one process. */
const bothSides = (external) => `import react from '@vitejs/plugin-react';
  export default { plugins: [react()], builder: {}, environments: {
    client: { build: { outDir: 'dist/client', rolldownOptions: { external: [${external}] } } },
    ssr: { build: { outDir: 'dist/server', rolldownOptions: { input: 'src/entry.server.tsx' } } },
  } };`;

export const plainApp = () =>
  module('orders', {
    pkg,
    files: {
      ...app,
      ...entries('./Panel', 'return html;'),
      'like-hub.config.js': bothSides(''),
      'like-remote.config.js': bothSides('/^react/'),
      'index.html':
        '<!doctype html><link rel="icon" href="data:,"><div id="app"></div><script type="module" src="/src/entry.client.tsx"></script>',
    },
  });

// A plain Vite build writes no declarations either.
export const asHub = () =>
  module('orders', {
    pkg: withVite,
    options: { types: false },
    files: { ...app, ...entries('./Panel') },
  });

/** The site around it is built by Rspack. */
export const asRemote = () => ({
  ...module('libs', {
    pkg,
    options: { types: false, modules: { exports: ['pkg:react', 'pkg:react-dom'] } },
  }),
  ...module('orders', {
    pkg: withVite,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ Panel: './src/Panel.tsx' }] },
    },
    files: app,
  }),
  ...module('hub', {
    pkg,
    options: { types: false, modules: { links: links('libs', 'orders') } },
    files: entries('orders/Panel'),
  }),
});

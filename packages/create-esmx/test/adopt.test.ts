import fs from 'node:fs';
import { expect, test } from 'vitest';
import { at, esmx, read } from './folder.ts';
import { adopt, CRA, contents, page, project, REACT, VUE, VUE2, write } from './projects.ts';

const MAIN = "import { createRoot } from 'react-dom/client';\ncreateRoot(el).render(<App />);\n";
const VUE_MAIN = "import { createApp } from 'vue';\ncreateApp(App).mount('#app');\n";

test('it adds to package.json and changes no other file, and a dry run changes none', async () => {
  const own = { scripts: { dev: 'vite', 'esmx:build': 'mine' }, browserslist: ['defaults'] };
  project(REACT, { 'src/main.tsx': MAIN, '.npmrc': 'fund=false', '.gitignore': 'build' }, own);
  const { 'package.json': pkg, ...before } = contents();
  const dry = await esmx('adopt --dry-run --store https://releases.example.com', 'app');
  expect(contents()).toEqual({ 'package.json': pkg, ...before });

  const said = await esmx('adopt --store https://releases.example.com', 'app');
  expect(said).toMatch(/- \.npmrc needs this line[\s\S]*- \.gitignore does not list dist/);
  expect(contents()).toMatchObject(before);
  expect(JSON.parse(read('app/package.json'))).toMatchObject(JSON.parse(pkg));
  for (const file of ['entry.node.ts', 'entry.routes.ts', 'main.remote.tsx'])
    expect(dry).toContain(read(`app/src/${file}`).replace(/^(?=.)/gm, '  '));

  const adopted = contents();
  expect(await esmx('adopt', 'app')).toMatch(/^failed: .*a module already/);
  expect(contents()).toEqual(adopted);
});

test.each([
  [
    REACT,
    { 'src/main.jsx': MAIN, 'src/main.remote.jsx': 'mine' },
    /FILES_EXIST.*main\.remote\.jsx/,
  ],
  [REACT, { 'src/main.jsx': 'const = 1' }, /src\/main\.jsx cannot be read: .*\(1:6\)/],
  [
    REACT,
    { 'src/main.jsx': Buffer.from(`// caf\xe9\n${MAIN}`, 'latin1') },
    /main\.jsx.*legacy encoding/,
  ],
  [
    REACT,
    { 'src/main.jsx': 'start()' },
    /No call that makes and mounts the app is in src\/main\.jsx/,
  ],
  [REACT, { 'src/main.jsx': MAIN, 'index.html': page('src/gone.jsx') }, /names no script/],
  [REACT, { 'src/main.jsx': MAIN, 'package.json': '{' }, /package\.json cannot be read/],
  [
    REACT,
    { 'src/main.jsx': MAIN, 'package.json': JSON.stringify({ name: null, dependencies: REACT }) },
    /"" cannot be that/,
  ],
  [{ ...REACT, app: '1' }, { 'src/main.jsx': MAIN }, /"app" cannot be that/],
  [{ ...REACT, react: '^17.0.2' }, { 'src/main.jsx': MAIN }, /on react \^17\.0\.2/],
  [
    { ...REACT, 'react-router-dom': '^5.3.0' },
    { 'src/main.jsx': MAIN },
    /Upgrade react-router-dom/,
  ],
  [{ vite: '^8', svelte: '^5' }, { 'src/main.js': '' }, /neither React DOM nor Vue/],
  [{ next: '^15', 'react-dom': '^19' }, { 'src/index.js': '' }, /neither vite nor react-scripts/],
])('nothing is written where it cannot go on (%#)', async (dependencies, files, words) => {
  project(dependencies, files);
  const before = contents();
  const said = await esmx('adopt', 'app');
  expect(said).toMatch(/^failed/);
  expect(said).toMatch(words);
  expect(contents()).toEqual(before);
});

test.each([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['tabs', (text) => Buffer.from(text.replaceAll('  ', '\t'))],
])('files with %s read as clean ones, and package.json stays so', async (_name, save) => {
  const files = {
    'src/main.jsx': MAIN,
    'index.html': page('src/main.jsx', 'root', "<title>Léa's &amp; co</title>"),
  };
  const clean = await adopt(REACT, files);
  const wanted = read('app/package.json');
  fs.rmSync(at('app'), { recursive: true });
  project(REACT, files);
  for (const name of ['package.json', ...Object.keys(files)])
    write({ [name]: save(read(`app/${name}`)) });
  expect(await esmx('adopt', 'app')).toBe(clean.said);
  expect(read('app/src/main.remote.jsx')).toContain(clean.code);
  expect(read('app/src/entry.routes.js')).toContain(String.raw`title: 'Léa\'s & co'`);
  expect(fs.readFileSync(at('app/package.json'))).toEqual(save(wanted));
});

test('it lists what the page and the code have that a remote does not', async () => {
  const head =
    '\n<link rel="stylesheet"\n href="https://fonts.example.com/a.css"><script>track()</script><title>%VITE_NAME%</title>';
  const { notes } = await adopt(
    { ...REACT, 'react-router-dom': '^6.0.0', wouter: '^3' },
    {
      'src/main.jsx': MAIN,
      'index.html': page('src/main.jsx', 'root', head)
        .replace('<body>', '<body class="dark">')
        .replace('</div>', '</div><div id="dialogs"></div>'),
      'src/App.jsx': `import { HashRouter, createBrowserRouter } from 'react-router-dom';
        import { client } from './main';
        const App = () => [createBrowserRouter([]), <a href="/about" />, <a href="/terms.pdf" />, <a href="//other" />];
        window.location.href = '/login';`,
      'src/App.test.jsx': "location.assign('/x')",
      'src/broken.js': 'const = 1',
    },
  );
  expect(notes.map((note) => note.replace(/(.{60}).+/, '$1'))).toMatchInlineSnapshot(`
    [
      "index.html:3 is not in the hub's page: <body class="dark">",
      "index.html:2 is not in the hub's page: <link rel="stylesheet",
      "index.html:3 is not in the hub's page: <script>",
      "index.html:4 is not in the hub's page: <div id="dialogs">",
      "index.html has a title with a variable, which the remote doe",
      "src/broken.js could not be parsed, so it was not looked thro",
      "src/App.jsx:1 keeps the route in the URL's hash. The remote ",
      "src/App.jsx:3 makes the router in a function. If a component",
      "src/App.jsx:3 leads to a path from the site's root, and not ",
      "src/App.jsx:4 leads to a path from the site's root, and not ",
      "src/App.jsx imports src/main.jsx, which would mount the app ",
      "package.json has wouter, which has no bridge: it will write ",
    ]
  `);
});

test('it lists reads of a path that will have the prefix', async () => {
  const { notes } = await adopt(REACT, {
    'src/main.jsx': MAIN,
    'src/auth.js': `const from = ({ request }) => new URL(request.url).pathname;
      function loader({ request }) { const url = new URL(request.url); return url.pathname; }
      const isHome = window.location.pathname === '/';
      const query = ({ request }) => new URL(request.url).searchParams;
      const ofRouter = () => { const location = useLocation(); return location.pathname; };`,
  });
  expect(notes.map((note) => note.split(' ', 4).join(' '))).toEqual(
    [1, 2, 3].map((line) => `src/auth.js:${line} reads a path`),
  );
});

test('only a project with TypeScript is set to write types', async () => {
  await adopt({ ...REACT, typescript: '^5' }, { 'src/main.jsx': MAIN });
  expect(read('app/src/entry.node.js')).not.toContain('types: false');
});

test("it looks inside Vue's files, and knows that Vue Router 3 defaults to the hash", async () => {
  const { notes } = await adopt(
    { ...VUE2, vite: '^8', 'vue-router': '^3' },
    {
      'src/main.js': "import Vue from 'vue';\nnew Vue({ el: '#app', router });",
      'src/router.js':
        "import Router from 'vue-router';\nnew Router({ routes });\nnew Router({ mode: 'history' });",
      'src/App.vue':
        '<template><p /></template>\n<script lang="ts">\nlocation.replace(\'/in\') as void;\n</script>\n<style>\n#app { margin: 0 }\n#apple {}\n</style>',
    },
  );
  expect(notes.map((note) => note.split(' ', 3).join(' '))).toEqual([
    'src/App.vue:3 leads to',
    'src/router.js:2 keeps the',
    'src/App.vue:6 styles #app,',
  ]);
});

test("an older Vite's aliases and proxy go to Rspack, and its plugins on the list", async () => {
  const { notes } = await adopt(
    { ...VUE, vite: '^5.4.0' },
    {
      'src/main.js': VUE_MAIN,
      'vite.config.js': `import vue from '@vitejs/plugin-vue';
import icons from 'unplugin-icons/vite';
export default defineConfig({
  resolve: { alias: { '@': fileURLToPath(new URL('./src', import.meta.url)), lib: somewhere } },
  server: { proxy: {
    '/api': { target: 'http://localhost:8080', rewrite: (path) => path.slice(4) },
    '/env': env.API,
    '/odd': { target: 'http://localhost:1', configure() {} },
  } },
});`,
    },
  );
  expect(read('app/src/entry.node.js')).toMatchInlineSnapshot(`
    "export default {
      modules: {
        exports: [{ routes: './src/entry.routes.js' }],
      },
      // A hub that imports esmx:mounts gives it this prefix, and a place in its navigation.
      mount: { path: '/app', label: 'App' },
      types: false,
      proxy: {
        '/api': { target: 'http://localhost:8080', rewrite: (path) => path.slice(4) },
      },
      async devApp(esmx) {
        const { createRspackVue3App } = await import('@esmx/rspack-vue');
        return createRspackVue3App(esmx, {
          config({ config }) {
            config.resolve.alias['@'] = esmx.resolvePath('src');
          },
        });
      },
    };
    "
  `);
  expect(notes.map((note) => note.split(' ', 4).join(' '))).toMatchInlineSnapshot(`
    [
      "vite.config.js:7 is a proxy",
      "vite.config.js:8 is a proxy",
      "package.json has Vite ^5.4.0,",
      "vite.config.js:2 imports unplugin-icons/vite, which",
      "vite.config.js:4 is an alias",
    ]
  `);
  expect(JSON.parse(read('app/package.json')).devDependencies).not.toHaveProperty('@esmx/vite');
});

test("create-react-app's conventions become options", async () => {
  const { notes } = await adopt(
    CRA,
    {
      'src/index.js': `import { ReactComponent as Logo } from './logo.svg';\nfetch(process.env.PUBLIC_URL);\n${MAIN}`,
      'jsconfig.json': '{ // from src\n "compilerOptions": { "baseUrl": "src", } }',
      'src/setupProxy.js': '',
    },
    { proxy: 'http://localhost:5000' },
  );
  expect(read('app/src/entry.node.js')).toMatchInlineSnapshot(`
    "export default {
      modules: {
        exports: [{ routes: './src/entry.routes.js' }],
      },
      // A hub that imports esmx:mounts gives it this prefix, and a place in its navigation.
      mount: { path: '/app', label: 'App' },
      types: false,
      proxy: { '/api': 'http://localhost:5000' },
      async devApp(esmx) {
        const { createRspackReactApp } = await import('@esmx/rspack-react');
        return createRspackReactApp(esmx, {
          definePlugin: { 'process.env.PUBLIC_URL': JSON.stringify('/app') },
          config({ config }) {
            config.resolve.modules = ['node_modules', esmx.resolvePath('src')];
            config.module.rules.push({
              test: /\\.svg$/,
              use: [{ loader: '@svgr/webpack', options: { svgo: false, titleProp: true, ref: true } }, 'url-loader'],
            });
          },
        });
      },
    };
    "
  `);
  expect(notes.map((note) => note.split(' ')[0])).toEqual(['src/setupProxy.js', 'package.json']);
});

test('a project inside a site takes the packages that the site carries', async () => {
  await esmx('create . --template super-app');
  await adopt(VUE, { 'src/main.js': VUE_MAIN });
  const { devDependencies } = JSON.parse(read('app/package.json'));
  expect(fs.existsSync(at('app', devDependencies['@esmx/vite'].slice('file:'.length)))).toBe(true);
  expect(fs.existsSync(at('app/vendor'))).toBe(false);
});

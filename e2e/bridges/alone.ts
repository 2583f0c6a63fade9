import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { compile } from '../router/bundle.ts';

export const GLOBALS = `globalThis.counts = {};
  globalThis.count = (name) => (counts[name] = (counts[name] ?? 0) + 1);
  globalThis.notes = [];
  if (globalThis.document) globalThis.note = (line) => notes.push(line);`;

/** The entry that each app had before it moved in. The first segment of the path is its base. */
export const reactMain = (library, provider) => `import { createRoot } from 'react-dom/client';
  import { BrowserRouter, createBrowserRouter } from '${library}';
  import { RouterProvider } from '${provider}';
  import { App } from './App';
  import { routes } from './data';
  const basename = '/' + location.pathname.split('/')[1];
  createRoot(document.getElementById('root')).render(basename.includes('data')
    ? <RouterProvider router={createBrowserRouter(routes, { basename })} />
    : <BrowserRouter basename={basename}><App /></BrowserRouter>);`;

export const VUE_MAIN = `import Vue from 'vue';
  import { createRouter, root } from './app';
  new Vue(root(createRouter({ base: '/' + location.pathname.split('/')[1] }))).$mount('#root');`;

/** Serves the apps as single-page apps, with nothing of ours. `/r7-data/…` is the module `r7`. */
export async function serveAlone(project, names) {
  const jsc = {
    parser: { syntax: 'ecmascript', jsx: true },
    transform: { react: { runtime: 'automatic' } },
  };
  await compile(
    names.map((name) => ({
      mode: 'production',
      optimization: { minimize: false },
      entry: project.path(name, 'src/main.jsx'),
      output: { path: project.path('alone/files', name), publicPath: `/files/${name}/` },
      resolve: {
        extensions: ['.jsx', '...'],
        modules: [project.path(name, 'node_modules'), 'node_modules'],
      },
      module: {
        rules: [
          { test: /\.jsx$/, loader: 'builtin:swc-loader', options: { jsc } },
          { test: /\.css$/, type: 'css' },
        ],
      },
    })),
  );
  const server = createServer(({ url }, res) => {
    const file = project.path('alone', url);
    const isFile = url.startsWith('/files/') && existsSync(file);
    const type = isFile ? (url.endsWith('.css') ? 'css' : 'javascript') : 'html';
    res.setHeader('Content-Type', `text/${type}; charset=utf-8`);
    res.end(
      isFile
        ? readFileSync(file)
        : `<!doctype html><link rel="icon" href="data:,"><div id="root"></div><script>${GLOBALS}</script>
          <script src="/files/${/\w+/.exec(url)}/main.js"></script>`,
    );
  });
  await new Promise((done) => server.listen(0, '127.0.0.1', done));
  const stop = () => server.close().closeAllConnections();
  return { url: `http://127.0.0.1:${server.address().port}`, stop };
}

import { DOCUMENT } from '../support/page.ts';
import { module } from '../support/project.ts';

export const HOSTILE = '</script><!-- \u2028\u2029 $& $` [[[___GEZ_DYNAMIC_BASE___]]]';

/** Enough for compression to pay. */
const FILLER = Array.from({ length: 40 }, (_, n) => `.gap${n} { margin: ${n}px; }`).join('');

/** A hub with no framework. `SERVER` chooses what serves it, and the query sets render options. */
export const serverSite = module('hub', {
  options: `{
    async server(esmx) {
      const page = async (req, res) => {
        const query = Object.fromEntries(new URLSearchParams(req.url.split('?')[1]));
        if (process.env.SERVER === 'handler') return esmx.handler(req, res, query);
        res.end((await esmx.render({ ...query, params: { url: req.url } })).html);
      };
      const { createServer } = await import('node:http');
      const app = process.env.SERVER === 'express'
        ? (await import('express')).default().use(esmx.middleware).use((req, res) => esmx.middleware(req, res, () => page(req, res)))
        : (req, res) => esmx.middleware(req, res, () => page(req, res));
      createServer(app).listen(process.env.PORT, '127.0.0.1');
    },
    async postBuild(esmx) {
      for (const [page, importmapMode] of [['index', 'inline'], ['lazy', 'js']]) {
        const rc = await esmx.render({ importmapMode, params: { url: '/' + page } });
        await esmx.write('dist/static/' + page + '.html', rc.html);
      }
      await esmx.writeAssets('dist/static');
      esmx.writeSync('dist/facts.json', JSON.stringify({
        about: [esmx.name, esmx.basePath, esmx.command, esmx.isProd, (await esmx.readJson('package.json')).version],
        manifests: (await esmx.getManifestList('server')).map(({ name, env }) => [name, env]),
        map: await esmx.getImportMap('client'),
        paths: [await esmx.getStaticImportPaths('client', 'hub/lazy'), await esmx.getStaticImportPaths('client', 'no')],
      }));
    },
    modules: { exports: [{ lazy: './src/lazy.ts' }] },
  }`,
  files: {
    'src/main.css': `body { color: rgb(1, 2, 3); }${FILLER}`,
    'src/lazy.css': '#lazy { color: rgb(4, 5, 6); }',
    'src/lazy.ts': "import './lazy.css';\nexport const text = '<p id=\"lazy\">lazy</p>';",
    'src/big.pdf': Buffer.alloc(3_000_000, 'abc'),
    'src/entry.client.ts': `import './main.css';
      import big from './big.pdf';
      window.started = big;
      if (location.pathname.includes('lazy')) import('./lazy.ts');`,
    'src/entry.server.ts': `import { RenderContext } from '@esmx/core';
import { setTimeout as sleep } from 'node:timers/promises';
function explode() {
  throw new Error('SECRET-REASON');
}
let release;
export default async (rc) => {
  const { pathname, searchParams: query } = new URL(rc.params.url, 'http://localhost');
  if (query.has('wait')) await sleep(Number(query.get('wait')));
  if (pathname === '/last') { await new Promise((go) => process.once('SIGTERM', go) && console.log('holding')); }
  if (pathname === '/throw') explode();
  if (pathname === '/stray') { Promise.reject(new Error('stray promise')); setTimeout(() => explode()); }
  if (pathname === '/release') release();
  if (pathname === '/redirect') rc.redirect = query.get('to');
  if (pathname === '/gone') { rc.status = 410; rc.headers.append('set-cookie', 'a=1'); rc.headers.append('set-cookie', 'b=2'); }
  if (pathname === '/files') { await rc.commit(); await rc.commit(); rc.files.css.push('/extra.css?a&b'); }
  if (pathname === '/unfit') rc.state('data', { list: [{ run() {} }] });
  if (pathname === '/stream' && !rc.complete) {
    rc.signal.addEventListener('abort', () => console.log('aborted'));
    rc.stream = (async function* () {
      await new Promise((resolve) => { release = resolve; });
      yield (await import('./lazy.ts')).text;
    })();
  }
  if (pathname === '/flood') {
    rc.stream = (async function* () {
      let count = 0;
      try { while (count++ < 5000) yield 'x'.repeat(100_000); } finally { console.log('flooded ' + count); }
    })();
  }
  let html = pathname === '/lazy' ? (await import('./lazy.ts')).text : 'page';
  await sleep(Number(query.get('then') ?? 0));
  html += rc.state('my state', {
    who: query.get('who'), own: rc instanceof RenderContext, text: ${JSON.stringify(HOSTILE)}, [${JSON.stringify(HOSTILE)}]: 1,
    date: new Date(5), map: new Map([[1, new Set([undefined])]]), keys: JSON.parse('{"__proto__":{"x":1}}'),
  }) + '<a href="[[[___ESMX_DYNAMIC_BASE___]]]/x">';
  ${DOCUMENT}
};
export const mobile = (rc) => { rc.html = 'mobile ' + rc.entryName; };
`,
  },
});

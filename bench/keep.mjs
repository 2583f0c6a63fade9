// node bench/keep.mjs <shop|list> <react|vue>
// Builds a page's two sides and keeps them, to be started under a profiler.
import { fileURLToPath } from 'node:url';
import { buildBare } from './lib/bare.mjs';
import { bareList, listSite } from './lib/list-site.mjs';
import { bareShop } from './lib/shop/bare.mjs';
import { esmxShop } from './lib/shop/esmx.mjs';
import { PAGE } from './lib/shop/parts.mjs';
import { ESMX, Project, peers } from './lib/support.mjs';

const PAGES = {
  shop: { sides: [esmxShop, bareShop], path: PAGE },
  list: { sides: [listSite, bareList], path: '/section9/7' },
};

const [page, framework] = process.argv.slice(2);
if (!Object.hasOwn(PAGES, page) || !['react', 'vue'].includes(framework)) {
  console.error('Usage: node bench/keep.mjs <shop|list> <react|vue>');
  process.exit(1);
}
const { sides, path } = PAGES[page];
const files = Object.assign(peers('vue-router'), ...sides.map((side) => side(framework)));
const project = new Project(files, `${page}-${framework}-`);
await project.build('hub');
await buildBare(project);

const bare = fileURLToPath(new URL('lib/bare-server.mjs', import.meta.url));
console.log(`Ask either for ${path}
(cd ${project.path('hub')} && HOST=127.0.0.1 PORT=3001 node ${ESMX} start)
(cd ${project.path('bare')} && PORT=3002 node ${bare} --render bare)`);

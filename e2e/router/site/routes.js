import { notFound, redirect } from '@esmx/router';
import { h } from 'preact';
import { control, failIfBroken, gate } from './control.js';
import { preactApp, RouterView } from './preact-app.js';
import react18 from './react-kit.js?react18';
import react19 from './react-kit.js?react19';
import vue2 from './vue-kit.js?vue2';
import vue3 from './vue-kit.js?vue3';

const kits = [react19, react18, vue3, vue2];

async function loadItem({ params: { id } }, { signal }) {
  control.loads.push(id);
  signal.addEventListener('abort', () => control.aborted.push(id));
  await gate('item');
  failIfBroken('loader');
  if (id === 'gone') notFound();
  if (id === 'moved') redirect('7');
  return { id, when: new Date(5), tags: new Set(['</script>', 'é']) };
}

const pages = (kit) => [
  { path: '', component: kit.text(`${kit.name} home`) },
  {
    path: 'item/:id',
    asyncComponent: async () => ({ default: kit.Item }),
    loader: loadItem,
    head: (_route, { id }) => ({
      title: `Item ${id}`,
      meta: [{ name: 'description', content: id }],
    }),
  },
  { path: 'fragile', component: kit.Fragile },
  { path: 'slow', component: kit.Slow },
  {
    path: 'reviews',
    component: kit.Reviews,
    loader: () => ({ reviews: gate('reviews').then(() => new Set(['good', 'fine'])) }),
  },
  { path: 'tall/:n?', component: kit.Tall, loader: () => gate('tall') },
  { path: 'pick', layer: true, component: kit.Picker },
  {
    path: 'widgets',
    component: kit.host({
      widgets: kits.map(({ widget }, index) =>
        index % 2 ? { app: widget } : { lazy: async () => ({ default: widget }) },
      ),
    }),
  },
  { path: 'mistake', component: () => Promise.resolve({ default: kit.text('Imported') }) },
  { path: 'slot-links', component: kit.SlotLinks },
  { path: 'watch/:id', component: kit.Watcher },
];

function team(kit, at, extra) {
  const nav = [
    { to: at, text: 'Team home', exact: 'exact' },
    { to: `${at}/item/1`, text: 'Item 1', activeClass: 'on' },
    { to: `${at}/item/10`, text: 'Item 10', prefetch: false },
    { to: `${at}/item/2`, text: 'Item 2', replace: true, tag: 'span', event: 'dblclick' },
  ];
  const frame = extra?.kept ? kit.keptFrame : kit.frame;
  return {
    app: kit.app(),
    component: frame?.({ id: 'team', nav }),
    children: pages(kit),
    ...extra,
  };
}

/** `/<shell>/<team>/…` for every pair of frameworks; `/<shell>/own/…` is the shell's own. */
function shell(kit) {
  const at = `/${kit.name}`;
  const nav = kits.map(({ name }) => ({ to: `${at}/${name}`, text: name }));
  const lazy = (path, load) => ({ path, lazy: async () => ({ default: load() }) });
  return {
    path: at,
    app: kit.app(),
    component: kit.frame({ id: 'shell', nav }),
    head: {
      title: 'Shell',
      meta: [{ name: 'description', content: 'shell' }],
      link: [{ rel: 'canonical', href: at }],
    },
    children: [
      { path: '', component: kit.text('Welcome') },
      { path: 'own', children: pages(kit) },
      ...kits.flatMap((other) => [
        lazy(other.name, () => team(other, `${at}/${other.name}`)),
        lazy(`careful/${other.name}`, () =>
          team(other, at, { errorComponent: other.errorView('team') }),
        ),
        {
          ...lazy(`framed/${other.name}`, () => team(other, at)),
          errorComponent: kit.errorView('shell'),
        },
      ]),
      lazy('kept', () => team(kit, `${at}/kept`, { kept: true })),
      lazy('unloadable', () => {
        throw new Error('secret import');
      }),
      { path: 'far', lazy: () => import('./far.js') },
      {
        path: 'preact',
        app: preactApp,
        loader: () => 'Preact',
        component: ({ data }) => h('div', null, h('h2', null, data), h(RouterView)),
        children: [team(vue3, `${at}/preact`, { path: '' })],
      },
      {
        path: 'links',
        component: kit.links([
          { to: ' jAva\tscript:self.ran=1', text: 'Script' },
          { to: 'mailto:a@example.com', text: 'Mail' },
          { to: '//evil.example/x', text: 'Slashes' },
          { to: at, text: 'Window', type: 'pushWindow' },
          { to: `${at}/vue3/pick`, text: 'Layer', type: 'pushLayer' },
        ]),
      },
      { path: '*', component: kit.text('Nothing here'), statusCode: 404 },
    ],
  };
}

export const routes = [
  ...kits.map(shell),
  { path: '/replacing/one', ssr: false, app: vue2.replacing('one') },
  { path: '/replacing/two', ssr: false, app: vue2.replacing('two', 'app') },
  { path: '/', app: react19.app(), component: react19.text('Index') },
];

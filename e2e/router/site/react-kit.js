import {
  Await,
  defineReactApp,
  MicroApp,
  RouterLink,
  RouterView,
  useLoaderData,
  usePendingRoute,
  useRoute,
  useRouter,
  useRouterViewDepth,
} from '@esmx/router-react';
import { createElement as h, lazy, StrictMode, Suspense, useId, useState, version } from 'react';
import { failIfBroken, gate } from './control.js';

const name = `react${version.slice(0, 2)}`;
const wrap = (children) => h(StrictMode, null, children);

function Counter({ id }) {
  const [count, setCount] = useState(0);
  return h(
    'button',
    { type: 'button', 'data-testid': id, onClick: () => setCount(count + 1) },
    count,
  );
}

const links = (list) =>
  list.map(({ text, ...props }) => h(RouterLink, { key: text, ...props }, text));

function Frame({ id, nav }) {
  failIfBroken(id);
  const pending = usePendingRoute();
  return h(
    'section',
    { 'data-testid': id, id: useId() },
    h('nav', null, links(nav)),
    h(Counter, { id: `${id}-counter` }),
    h('output', { 'data-testid': `${id}-pending` }, pending?.path),
    h(RouterView),
  );
}

function Item() {
  const route = useRoute();
  const data = useLoaderData();
  return h(
    'div',
    null,
    h('h1', null, `${name} item ${route.params.id}`),
    h('p', { 'data-testid': 'data' }, `${data.id} ${data.when.getTime()} ${[...data.tags]}`),
    h('p', { 'data-testid': 'where' }, `${route.fullPath} at ${useRouterViewDepth()}`),
    h(Counter, { id: 'item-counter' }),
  );
}

function Fragile() {
  failIfBroken('page');
  return h('h1', null, `${name} fragile`);
}

const SlowContent = () =>
  h('div', null, h('h1', null, `${name} slow`), h(Counter, { id: 'slow-counter' }));
const slowContents = new WeakMap();
function Slow() {
  const router = useRouter();
  if (!slowContents.has(router))
    slowContents.set(
      router,
      lazy(() => gate('slow').then(() => ({ default: SlowContent }))),
    );
  return h(Suspense, { fallback: 'waiting' }, h(slowContents.get(router)));
}

const Reviews = () =>
  h(
    'div',
    null,
    h('h1', null, `${name} reviews`),
    h(Counter, { id: 'reviews-counter' }),
    h(
      Await,
      { value: useLoaderData().reviews, fallback: 'Loading reviews', error: 'No reviews' },
      (reviews) => h('div', null, h('p', null, [...reviews].join())),
    ),
  );

function Widget({ label }) {
  failIfBroken('widget');
  return h(
    'aside',
    { id: useId() },
    h('b', null, `${name} widget ${label} ${useRoute().query.q ?? ''}`),
    h(Counter, { id: `${name}-widget-counter` }),
  );
}

function Host({ widgets }) {
  const [label, setLabel] = useState('old');
  return h(
    'div',
    null,
    h('button', { type: 'button', onClick: () => setLabel('new') }, 'Relabel'),
    ...widgets.map((widget) => h(MicroApp, { ...widget, props: { label } })),
  );
}

function Picker() {
  const router = useRouter();
  return h(
    'div',
    null,
    h('h2', null, `${name} picker`),
    h('button', { type: 'button', onClick: () => router.closeLayer(name) }, 'Pick'),
    h(RouterLink, { to: '/' }, 'Leave'),
  );
}

const withProps = (type, props) => () => h(type, props);

export default {
  name,
  app: () => defineReactApp({ wrap }),
  widget: defineReactApp({ component: Widget, wrap }),
  frame: (props) => withProps(Frame, props),
  host: (props) => withProps(Host, props),
  text: (text) => () => h('h1', null, text),
  links: (list) => () => h('p', null, links(list)),
  errorView:
    (label) =>
    ({ error, retry }) =>
      h(
        'button',
        { type: 'button', onClick: retry },
        `${label} error ${error.status}: ${error.message}`,
      ),
  Tall: () =>
    h(
      'div',
      null,
      h('div', { className: 'tall' }),
      h('h2', { id: '1:é' }, 'Target'),
      h('div', { className: 'tall' }),
    ),
  Item,
  Fragile,
  Slow,
  Reviews,
  Picker,
};

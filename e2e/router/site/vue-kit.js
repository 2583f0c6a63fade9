// biome-ignore-all lint/correctness/useHookAtTopLevel: these are Vue composables, not React hooks
import {
  Await,
  defineVueApp,
  MicroApp,
  RouterLink,
  RouterView,
  useLoaderData,
  usePendingRoute,
  useRoute,
  useRouter,
  useRouterViewDepth,
} from '@esmx/router-vue';
import * as Vue from 'vue';
import { failIfBroken, gate } from './control.js';

const { ref, version } = Vue;
const name = `vue${version[0]}`;
const two = name === 'vue2';

/** Vue 3's way of calling `h`, in both majors. */
function h(type, props, children) {
  if (!two) return Vue.h(type, props, children);
  const { onClick, class: classes, ...attrs } = props ?? {};
  const data = { attrs, class: classes, on: onClick && { click: onClick } };
  if (typeof type === 'string' || !children) return Vue.h(type, data, children);
  return Vue.h(type, { ...data, scopedSlots: children });
}

const view = (render) => ({ setup: () => render });
const button = (onClick, text, id) =>
  h('button', { type: 'button', 'data-testid': id, onClick }, text);

const Counter = {
  props: ['id'],
  setup(props) {
    const count = ref(0);
    return () => button(() => count.value++, `${count.value}`, props.id);
  },
};

const links = (list) =>
  list.map(({ text, ...props }) => h(RouterLink, props, { default: () => text }));

const frame = ({ id, nav }, outlet = () => h(RouterView)) => ({
  setup() {
    const pending = usePendingRoute();
    const own = two ? undefined : Reflect.get(Vue, 'useId')();
    return () => {
      failIfBroken(id);
      return h('section', { 'data-testid': id, id: own }, [
        h('nav', null, links(nav)),
        h(Counter, { id: `${id}-counter` }),
        h('output', { 'data-testid': `${id}-pending` }, pending.value?.path),
        outlet(),
      ]);
    };
  },
});

const keptOutlet = () =>
  two
    ? Vue.h('transition', { props: { mode: 'out-in' } }, [Vue.h('keep-alive', [Vue.h(RouterView)])])
    : h(RouterView, null, {
        default: ({ Component }) =>
          h(Reflect.get(Vue, 'Transition'), { mode: 'out-in' }, () =>
            h(Reflect.get(Vue, 'KeepAlive'), null, [Component]),
          ),
      });

const Item = {
  setup() {
    const route = useRoute();
    const data = useLoaderData();
    const depth = useRouterViewDepth();
    return { route, data, depth };
  },
  render() {
    const { route, data, depth, $route } = this;
    return h('div', null, [
      h('h1', null, `${name} item ${route.params.id}`),
      h('p', { 'data-testid': 'data' }, `${data.id} ${data.when.getTime()} ${[...data.tags]}`),
      h('p', { 'data-testid': 'where' }, `${$route.fullPath} at ${depth}`),
      h(Counter, { id: 'item-counter' }),
    ]);
  },
};

const Reviews = {
  setup() {
    const data = useLoaderData();
    return () =>
      h('div', null, [
        h('h1', null, `${name} reviews`),
        h(Counter, { id: 'reviews-counter' }),
        h(
          Await,
          { value: data.value.reviews },
          {
            default: ({ value }) => h('div', null, [h('p', null, [...value].join())]),
            fallback: () => 'Loading reviews',
            error: () => 'No reviews',
          },
        ),
      ]);
  },
};

const Widget = {
  props: ['label'],
  setup(props) {
    const route = useRoute();
    failIfBroken('widget');
    return () =>
      h('aside', null, [
        h('b', null, `${name} widget ${props.label} ${route.query.q ?? ''}`),
        h(Counter, { id: `${name}-widget-counter` }),
      ]);
  },
};

const Reader = {
  setup: () => ({ router: useRouter() }),
  render() {
    const { router, $router } = this;
    const isAtB = router.isRouteMatched(router.resolve('b'), 'exact');
    return h('h1', null, `${router.route.params.id} ${$router.route.params.id} ${isAtB}`);
  },
};

const Spreader = {
  setup() {
    const route = useRoute();
    return () => {
      globalThis.spread = { ...route };
      return h('i');
    };
  },
};

export default {
  name,
  app: () => defineVueApp(),
  widget: defineVueApp({ component: Widget }),
  frame,
  keptFrame: (props) => frame(props, keptOutlet),
  host: ({ widgets }) => ({
    setup() {
      const label = ref('old');
      const relabel = () => {
        label.value = 'new';
      };
      return () =>
        h('div', null, [
          button(relabel, 'Relabel'),
          ...widgets.map((widget) => h(MicroApp, { ...widget, props: { label: label.value } })),
        ]);
    },
  }),
  text: (text) => view(() => h('h1', null, text)),
  links: (list) => view(() => h('p', null, links(list))),
  errorView: (label) => ({
    props: ['error', 'retry'],
    setup: (props) => () =>
      button(props.retry, `${label} error ${props.error.status}: ${props.error.message}`),
  }),
  Tall: view(() =>
    h('div', null, [
      h('div', { class: 'tall' }),
      h('h2', { id: '1:é' }, 'Target'),
      h('div', { class: 'tall' }),
    ]),
  ),
  Fragile: view(() => {
    failIfBroken('page');
    return h('h1', null, `${name} fragile`);
  }),
  Slow: {
    serverPrefetch: () => gate('slow'),
    render: () =>
      h('div', null, [h('h1', null, `${name} slow`), h(Counter, { id: 'slow-counter' })]),
  },
  Picker: {
    setup() {
      const router = useRouter();
      return () =>
        h('div', null, [
          h('h2', null, `${name} picker`),
          button(() => router.closeLayer(name), 'Pick'),
          ...links([{ to: '/', text: 'Leave' }]),
        ]);
    },
  },
  SlotLinks: view(() =>
    h('p', null, [
      h(
        RouterLink,
        { to: '/' },
        { default: ({ href, navigate }) => h('a', { href, onClick: navigate }, 'Own anchor') },
      ),
      h(
        RouterLink,
        { to: '/', custom: true },
        { default: ({ navigate }) => button(navigate, 'Custom') },
      ),
    ]),
  ),
  Item,
  Reviews,
  Watcher: view(() => h('div', null, [h(Reader), h(Spreader)])),
  /** As Vue 2's guide has it: `$mount` replaces the element. */
  replacing: (text, id) => () => {
    const render = (create) => create('p', { class: 'hand', attrs: { id } }, text);
    const vm = new (Reflect.get(Vue, 'default'))({ render });
    return { mount: (el) => vm.$mount(el), unmount: () => vm.$destroy() };
  },
};

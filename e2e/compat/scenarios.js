// The scenarios that need a document. `vue-router` is the real package in one bundle, and compat in the other.
import { createApp, h, KeepAlive, nextTick, ref } from 'vue';
import * as lib from 'vue-router';

const { RouterLink, RouterView } = lib;
const text = (content) => ({ render: () => h('p', content) });
const frames = async () => {
  for (let count = 0; count < 3; count++) await new Promise(requestAnimationFrame);
};

async function mount(routes, render = () => h(RouterView), options = {}) {
  const router = lib.createRouter({ history: lib.createWebHistory('/base/'), routes, ...options });
  const el = document.getElementById('root');
  const app = createApp({ render }).use(router);
  await router.isReady();
  app.mount(el);
  const log = [];
  const look = async () => {
    await frames();
    log.push([location.href.replace(location.origin, ''), el.innerHTML, Math.round(scrollY)]);
  };
  const go = async (to) => {
    log.push((await router.push(to))?.type);
    await nextTick();
    log.push(el.textContent);
    await look();
  };
  /** `events`: a refused move is followed by a second one, back. */
  const travel = async (delta, events = 1) => {
    history.go(delta);
    for (let count = 0; count < events; count++) {
      await new Promise((done) => addEventListener('popstate', done, { once: true }));
    }
    await look();
  };
  await look();
  return { router, app, el, log, look, go, travel };
}

/** A known difference: under KeepAlive, vue-router calls a `next` callback more than once. */
export const repeats = [];

export const scenarios = {
  async 'views, named views and props'() {
    const Props = {
      props: ['id', 'q'],
      render() {
        return h('p', [this.id, this.q, this.$route.fullPath].join());
      },
    };
    const Layout = () =>
      h('div', [h(RouterView, { class: 'passed' }), h(RouterView, { name: 'side' })]);
    Layout.displayName = 'Layout';
    const { log, go } = await mount([
      {
        path: '/',
        component: Layout,
        children: [
          { path: 'group', children: [{ path: ':id', component: Props, props: true }] },
          { path: 'fixed', component: Props, props: { id: 'fixed' } },
          { path: 'fn', component: async () => Props, props: (to) => ({ q: to.query.q }) },
          { path: 'two/:id', components: { default: Props, side: Props }, props: { side: true } },
        ],
      },
    ]);
    for (const to of ['/group/1', '/group/2', '/fixed', '/fn?q=x', '/two/3', '/none']) await go(to);
    return log;
  },

  async 'links and their classes'() {
    const Parent = { render: () => h(RouterView) };
    const targets = [
      '/',
      '/u/1',
      '/u/1/posts',
      '/u/2',
      '/people/1',
      { name: 'posts', params: { id: 1 }, query: { a: 1 } },
    ];
    const Own = {
      setup() {
        // biome-ignore lint/correctness/useHookAtTopLevel: this is Vue's setup, not React
        const link = lib.useLink({ to: ref('/u/2'), replace: true });
        return () =>
          h('button', { onClick: link.navigate }, [link.href.value, link.isActive.value].join());
      },
    };
    const { el, log, go, look, travel } = await mount(
      [
        { path: '/', component: text('home') },
        {
          path: '/u/:id',
          alias: '/people/:id',
          component: Parent,
          children: [
            { path: '', component: text('user') },
            { path: 'posts', name: 'posts', component: text('posts') },
          ],
        },
      ],
      () => [
        targets.map((to) => h(RouterLink, { to }, () => 'link')),
        h(RouterLink, { to: '/u/1', activeClass: 'on', ariaCurrentValue: 'step', class: 'mine' }),
        h(RouterLink, { to: '/u/1', custom: true }, (link) =>
          h('i', [link.href, link.isExactActive, link.route.path].join()),
        ),
        h(Own),
        h(RouterView),
      ],
      { linkExactActiveClass: 'exact' },
    );
    for (const to of ['/u/1', '/u/1/posts', '/people/1']) await go(to);
    for (const selector of ['a', 'button']) {
      el.querySelector(selector).click();
      await look();
    }
    await travel(-1);
    addEventListener('click', (event) => {
      log.push(event.defaultPrevented);
      event.preventDefault();
    });
    for (const ctrlKey of [true, false]) {
      el.querySelector('a').dispatchEvent(
        new MouseEvent('click', { ctrlKey, bubbles: true, cancelable: true }),
      );
      await look();
    }
    return log;
  },

  async 'guards in components, kept alive or not'() {
    const calls = [];
    const guarded = (name) => ({
      data: () => ({ name }),
      setup() {
        lib.onBeforeRouteLeave((to) => {
          calls.push(`${name} setup leave`);
          return !to.query.stay;
        });
        lib.onBeforeRouteUpdate(() => void calls.push(`${name} setup update`));
      },
      beforeRouteEnter(to, _from, next) {
        calls.push(`${name} enter`);
        let called = false;
        next((vm) => {
          (called ? repeats : calls).push(`${vm.name} entered ${to.path}`);
          called = true;
        });
      },
      beforeRouteUpdate() {
        calls.push(`${this.name} update`);
      },
      beforeRouteLeave(_to, _from, next) {
        calls.push(`${this.name} leave`);
        next();
      },
      render: () => h('div', [name, h(RouterView)]),
    });
    const Reused = guarded('reused');
    const keep = ref(false);
    const { router, log, go } = await mount(
      [
        { path: '/', component: guarded('home') },
        {
          path: '/p',
          alias: '/q',
          component: guarded('parent'),
          children: [{ path: ':id', component: guarded('child') }],
        },
        { path: '/x', component: Reused },
        { path: '/y', component: Reused },
      ],
      () =>
        h(RouterView, ({ Component, route }) => [
          route.path,
          keep.value ? h(KeepAlive, [Component]) : Component,
        ]),
    );
    router.beforeEach((to) => void calls.push(`-> ${to.fullPath}`));
    for (const alive of [false, true]) {
      keep.value = alive;
      await nextTick();
      for (const to of ['/p/1', '/p/2', '/?stay=1', '/p', '/x', '/y', '/y?1', '/p/3', '/'])
        await go(to);
    }
    return [log, calls];
  },

  async 'the browser’s history'() {
    const routes = ['/', '/a', '/b', '/c'].map((path) => ({ path, component: text(path) }));
    const { router, log, go, travel } = await mount(routes);
    let answer;
    router.beforeEach((to) => (to.path === '/a' ? answer : true));
    await go({ path: '/a', state: { note: 1 } });
    await go({ path: '/a', query: { x: 'é' }, replace: true, state: { more: 2 } });
    await go('/b#h');
    answer = false;
    await travel(-1, 2);
    answer = true;
    await travel(-1);
    log.push(history.state.note, history.state.more);
    await travel(1);
    answer = '/c';
    await travel(-1);
    return [log, history.length];
  },

  async 'hash history'() {
    const routes = [
      {
        path: '/:page?',
        component: {
          render() {
            return h('p', this.$route.fullPath);
          },
        },
      },
    ];
    const render = () => [h(RouterLink, { to: '/a?x=1' }), h(RouterView)];
    const { log, go, look, travel } = await mount(routes, render, {
      history: lib.createWebHashHistory(),
    });
    await go('/a?x=1#h');
    location.hash = '#/typed';
    await look();
    await travel(-1);
    return log;
  },

  async scrollBehavior() {
    const Tall = {
      render: () => h('div', { style: 'height:5000px;padding-top:900px' }, h('p', { id: 'mark' })),
    };
    const calls = [];
    const scrollBehavior = (to, from, saved) => {
      calls.push([to.fullPath, from.fullPath, saved?.top]);
      if (to.hash) return { el: to.hash, top: 50 };
      return (
        saved ?? { '/top': { top: 0 }, '/later': Promise.resolve({ top: 300 }) }[to.path] ?? false
      );
    };
    const { log, go, travel } = await mount([{ path: '/:page?', component: Tall }], undefined, {
      scrollBehavior,
    });
    for (const to of ['/top', '/stay', '/later', '/a#mark', '/a#mark']) {
      scrollBy(0, 111);
      await go(to);
    }
    await travel(-1);
    return [log, calls];
  },

  async 'no scrollBehavior'() {
    const Tall = { render: () => h('div', { style: 'height:5000px' }) };
    const { log, go, travel } = await mount([{ path: '/:page?', component: Tall }]);
    scrollTo(0, 400);
    await go('/a');
    scrollTo(0, 800);
    await travel(-1);
    return log;
  },

  async 'unmounting and mounting again'() {
    const { router, app, el, go } = await mount([
      {
        path: '/:page?',
        component: {
          render() {
            return this.$route.path;
          },
        },
      },
    ]);
    await go('/a');
    app.unmount();
    const reset = router.currentRoute.value === lib.START_LOCATION;
    createApp(RouterView).use(router).mount(el);
    await router.isReady();
    await frames();
    return [reset, el.textContent];
  },
};

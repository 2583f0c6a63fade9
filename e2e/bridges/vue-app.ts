/** A Vue 2 app on vue-router 3. It knows nothing of Esmx. */
export const VUE_APP = {
  'src/lazy.css': '.lazy { color: rgb(1, 2, 3) }',
  'src/Lazy.js': `import './lazy.css';
    export default { render: (h) => h('b', { class: 'lazy' }, 'lazy') };`,
  'src/app.js': `import Vue from 'vue';
    import VueRouter from 'vue-router';
    Vue.use(VueRouter);
    const text = (content) => ({ render(h) { return h('span', typeof content === 'string' ? content : content(this)); } });
    const link = (h, id, to, props) => h('router-link', { attrs: { id }, props: { to, ...props } }, id);
    const button = (h, id, click) => h('button', { attrs: { id }, on: { click } }, id);
    const log = (line) => globalThis.note?.(line);
    const Users = { render(h) {
      return h('div', ['users ' + (this.$route.query.page ?? ''), h('div', { style: { height: '3000px' } }),
        link(h, 'one', '/users/1'), button(h, 'next', () => this.$router.replace({ query: { page: '2' } })), h('i', { attrs: { id: 'end' } })]);
    } };
    const User = {
      data: () => ({ entered: '' }),
      beforeRouteEnter: (to, from, next) => next((vm) => log('entered ' + vm.$route.params.id)),
      beforeRouteUpdate(to, from, next) { log('update'); next(); },
      render(h) { return h('span', ['user ' + this.$route.params.id + ' ' + (this.$route.params.extra ?? ''), link(h, 'up', '/users')]); },
    };
    const Edit = { ...text('edit'), beforeRouteLeave(to, from, next) { log('leave'); next(globalThis.mayLeave === true); } };
    export const App = {
      data: () => ({ n: 0 }),
      render(h) {
        const push = (to) => () => this.$router.push(to).then((route) => log('done ' + route.fullPath), (error) => setTimeout(log, 20, 'failed ' + (error.type ?? error.message)));
        const { fullPath, redirectedFrom = '' } = this.$route;
        return h('div', { attrs: { id: 'kept-app' } }, [
          h('button', { attrs: { id: 'count' }, on: { click: () => this.n++ } }, String(this.n)),
          h('nav', { attrs: { id: 'links' } }, [link(h, 'home', '/', { exact: true }), link(h, 'anchor', '/users#end'), link(h, 'usersx', '/users/é x'),
            ...['users', 'old', 'lazy', 'edit', 'secret', 'nope', 'added'].map((to) => link(h, to, '/' + to))]),
          link(h, 'out', '/../other'), button(h, 'back', () => this.$router.back()),
          button(h, 'named', push({ name: 'user', params: { id: '2', extra: 'unseen' } })),
          ...['guarded', 'closed', 'broken', 'secret'].map((to) => button(h, 'push-' + to, push('/' + to))),
          h('p', { attrs: { id: 'where' } }, fullPath + ' ' + redirectedFrom + ' ' + this.$root.team),
          h('main', { attrs: { id: 'page' } }, [h('router-view')])]);
      },
    };
    export function createRouter(options) {
      const router = new VueRouter({ mode: 'history', ...options, routes: [
        { path: '/', component: text('home') },
        { path: '/users', component: Users },
        { path: '/users/:id', name: 'user', component: User },
        { path: '/old', redirect: { path: '/users', query: { page: 'old' } } },
        { path: '/lazy', component: () => import('./Lazy.js') },
        { path: '/edit', component: Edit },
        { path: '/secret', component: text('secret'), beforeEnter: (to, from, next) => (count('secret'), next()) },
        { path: '/to-secret', beforeEnter: (to, from, next) => next('/secret') },
        { path: '/guarded', beforeEnter: (to, from, next) => setTimeout(next, 10, '/users?page=guarded') },
        { path: '/closed', beforeEnter: (to, from, next) => next(false) },
        { path: '/broken', beforeEnter: (to, from, next) => next(new Error('broke')) },
        { path: '*', component: text('missing'), meta: { statusCode: 404 } },
      ] });
      router.beforeEach((to, from, next) => {
        if (to.path !== '/added' || to.name) return next();
        router.addRoute({ path: '/added', name: 'added', component: text('added') });
        next({ path: to.path });
      });
      router.afterEach((to) => { log('after ' + to.fullPath); if (globalThis.document) document.title = 'At ' + to.path; });
      router.onError((error) => log('error ' + error.message));
      return router;
    }
    export const root = (router) => ({ router, data: () => ({ team: 'old' }), render: (h) => h(App) });`,
};

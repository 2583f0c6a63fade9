import { Router } from '@esmx/router';
import { defineVueApp, RouterLink } from '@esmx/router-vue';
import { expect, test, vi } from 'vitest';
import { h } from 'vue';

// Keeps the component that browsers get, to compare with.
const browser = vi.hoisted(() => ({ link: undefined }));
vi.mock('../dist/vue3/server-link.js', async (original) => {
  const { linkForServer } = await original();
  return {
    linkForServer(link) {
      browser.link = link;
      return linkForServer(link);
    },
  };
});

async function htmlOf(source, Link, isOldRouter = false) {
  const Icon = { template: '<i>icon</i>' };
  const own = typeof source === 'string' ? { template: source } : { render: () => source(Link) };
  const component = { ...own, __scopeId: 'data-v-1', components: { Link, Icon } };
  const vue = defineVueApp();
  const app = (router, view) => {
    if (isOldRouter) view.anchorAttributes = undefined;
    return vue(router, view);
  };
  const router = new Router({ routes: [{ path: '/a/:id', component, app }] });
  await router.replace('/a/7');
  return router.renderToString(true);
}

test.each([
  '<Link to="/b?x=1&y=2">Tea &amp; {{ "<" }} <b>more</b><Icon /></Link>',
  '<p><Link to="/a" :class="{ own: true }" active-class="on" id="x" style="top: 0" @click="1" /></p>',
  '<p><Link to="/a/7" aria-current="step" href="/own" title="&quot;">a</Link></p>',
  '<p><Link :to="{ path: \'/a/7\' }" v-show="false"><b v-for="n in 2">{{ n }}</b><b v-if="false" /></Link></p>',
  '<p><Link to="https://far.example/" type="pushWindow" rel="me">a</Link></p>',
  '<p><Link to="javascript:x">a</Link></p>',
  '<p><Link to="/a" tag="button" class="own">a</Link></p>',
  '<p><Link to="/a/7" v-slot="{ isActive, route }">{{ isActive }} {{ route.params.id }}</Link></p>',
  '<p><Link to="/a" v-slot="link">{{ Object.keys({ ...link }) }} {{ "href" in link }}</Link></p>',
  '<p><Link to="/a" class="own" v-slot="{ href }"><a :href="href">own</a></Link></p>',
  '<p><Link to="/a" custom class="own" v-slot="{ href }"><b>{{ href }}</b></Link></p>',
  (Link) => h({ ...Link, inheritAttrs: false }, { to: '/a', id: 'x' }),
  (Link) => h(Link, { to: '/a', innerHTML: '<b>a</b>' }),
  (Link) =>
    h(
      'p',
      h(Link, { to: '/a' }, () => ['text', null, 1, [h('b')]]),
    ),
])('a link has the HTML that a browser expects: %s', async (source) => {
  const expected = await htmlOf(source, browser.link);
  expect(RouterLink).not.toBe(browser.link);
  expect(expected).toMatch(/router-link|class="own"/);
  expect(await htmlOf(source, RouterLink)).toBe(expected);
  expect(await htmlOf(source, RouterLink, true)).toBe(expected);
});

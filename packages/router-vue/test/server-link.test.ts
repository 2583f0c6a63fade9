import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { vueBuild } from '@esmx/core/builder';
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

const require = createRequire(import.meta.url);

/** Vue's server renderer with what the builders add to it. */
function builtRenderer() {
  const { serverAdditions } = vueBuild(dirname(require.resolve('vue/package.json')), 3);
  const { code } = serverAdditions.find(({ file }) => file.test('/server-renderer.esm-bundler.js'));
  const path = require.resolve('@vue/server-renderer/dist/server-renderer.cjs.js');
  const source = `${readFileSync(path)}${code} return { ...exports, ssrRenderComponent };`;
  return new Function('require', 'exports', source)(createRequire(path), {});
}

const built = builtRenderer();

function compiled(template, isBuilt) {
  const { code } = require('@vue/compiler-ssr').compile(template, { mode: 'function' });
  const load = (name) => (isBuilt && name === 'vue/server-renderer' ? built : require(name));
  return { ssrRender: new Function('require', code)(load) };
}

async function htmlOf(source, Link, { isOldRouter = false, isBuilt = false } = {}) {
  const Icon = { template: '<i>icon</i>' };
  const Late = { setup: async () => () => h('u', 'late') };
  const Card = {
    ssrRender: (self, push, parent) =>
      built.ssrRenderSlot(self.$slots, 'default', {}, null, push, parent, 'data-v-2-s'),
  };
  const own =
    typeof source === 'string' ? compiled(source, isBuilt) : { render: () => source(Link) };
  const component = { ...own, __scopeId: 'data-v-1', components: { Link, Icon, Late, Card } };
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
  '<p><Link to="/a" replace :prefetch="false" v-slot="{ type }">{{ type }}</Link></p>',
  '<p><Link to="/a" exact="exact" :style="[{ top: 0 }]">a<Late /></Link></p>',
  '<p><Card><Link to="/b">a</Link></Card></p>',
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
  expect(await htmlOf(source, RouterLink, { isBuilt: true })).toBe(expected);
  expect(await htmlOf(source, RouterLink, { isBuilt: true, isOldRouter: true })).toBe(expected);
});

test('as the builders make Vue, a link in a template gets no instance', async () => {
  const setup = vi.spyOn(RouterLink, 'setup');
  const source = '<Link to="/b">a</Link>';
  expect(await htmlOf(source, RouterLink, { isBuilt: true })).toContain('<a href="/b"');
  expect(setup).not.toHaveBeenCalled();
  await htmlOf(source, RouterLink);
  expect(setup).toHaveBeenCalledOnce();
  setup.mockRestore();
});

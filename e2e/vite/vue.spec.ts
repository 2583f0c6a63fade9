import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';
import { builtBy } from './builders.ts';

const pkg = { dependencies: { vue: '^3.5.0' } };

const remote = (name) =>
  module(name, {
    pkg,
    options: {
      types: false,
      modules: { links: links('libs'), exports: [{ App: './src/App.vue' }] },
    },
    files: {
      'src/App.vue': `<template><p>${name}</p></template><style scoped>p { top: 0 }</style>`,
    },
  });

const files = {
  ...module('libs', { pkg, options: { types: false, modules: { exports: ['pkg:vue'] } } }),
  ...remote('a'),
  ...remote('b'),
  ...module('hub', {
    pkg,
    options: { types: false, modules: { links: links('libs', 'a', 'b') } },
    files: {
      'src/entry.server.ts': `import { createSSRApp, h, inject } from 'vue';
        import { renderToString } from 'vue/server-renderer';
        import A from 'a/App';
        import B from 'b/App';
        export default async (rc) => {
          const app = createSSRApp(() => [h(A), h(B)]).provide('visitor', 'Ada');
          // As the router's adapter says which app is running.
          globalThis[Symbol.for('esmx.vue3.app')] = { getStore: () => () => app };
          rc.html = (await renderToString(app)) + inject('visitor');
        };`,
    },
  }),
};

test("two teams' App.vue have styles of their own, and injection finds the running app", async () => {
  const project = new Project(builtBy('vite', files));
  try {
    const server = await project.serve('hub', ['dev']);
    const html = await (await fetch(server.url)).text();
    expect(new Set(html.match(/data-v-\w+/g)).size, server.output).toBe(2);
    expect(html).toMatch(/>b<\/p>.*Ada$/);
  } finally {
    await project.remove();
  }
});

import { expect, test } from '@playwright/test';
import { module, Project } from '../support/project.ts';
import { builtBy, viteConfig } from './builders.ts';

const files = module('hub', {
  pkg: { dependencies: { vue: '^3.5.0', 'vue-router': '^5' } },
  options: { types: false, modules: { aliases: { 'vue-router': '@esmx/router-vue/compat' } } },
  files: {
    'node_modules/vue-router': { symlink: 'node_modules/vue-router5' },
    'vite.config.ts': viteConfig(['vue'], {
      imports: "import router from 'vue-router/vite';",
      more: 'router({ dts: false })',
    }),
    'src/pages/index.vue': '<template>Home</template>',
    'src/entry.client.ts': `import { routes } from 'vue-router/auto-routes';
      self.routes = routes;`,
    'src/entry.server.ts': `import { routes } from 'vue-router/auto-routes';
      export default (rc) => { rc.html = routes.map(({ path }) => path).join(); };`,
  },
});

test('in dev, a module that a plugin generates anew is new on the server too', async () => {
  const project = new Project(builtBy('vite', files));
  try {
    const server = await project.serve('hub', ['dev']);
    const paths = async () => (await fetch(server.url)).text();
    expect(await paths(), server.output).toBe('/');
    project.write({ 'hub/src/pages/about.vue': '<template>About</template>' });
    await expect.poll(paths).toBe('/,/about');
  } finally {
    await project.remove();
  }
});

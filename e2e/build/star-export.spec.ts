import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';
import { BUILDERS, builtBy } from '../vite/builders.ts';

let project;
test.afterEach(() => project.remove());

for (const builder of BUILDERS) {
  test(`a provider built by ${builder} shares the names that a package passes on from CommonJS`, async () => {
    project = new Project(
      builtBy(builder, {
        'node_modules/wrapped/package.json': {
          name: 'wrapped',
          version: '1.0.0',
          main: 'index.mjs',
        },
        'node_modules/wrapped/index.mjs': "export * from './inner.cjs'; export const own = 'own';",
        'node_modules/wrapped/inner.cjs': "Object.assign(exports, { inner: 'inner' });",
        ...module('libs', { options: { modules: { exports: ['pkg:wrapped'] } } }),
        ...module('hub', {
          options: { modules: { links: links('libs') } },
          files: {
            'src/entry.server.ts': `import { inner, own } from 'wrapped';
          export default (rc) => { rc.html = [inner, own].join(); };`,
          },
        }),
      }),
    );
    await project.build('hub');
    const { url } = await project.serve('hub');
    expect(await (await fetch(url)).text()).toBe('inner,own');
  });
}

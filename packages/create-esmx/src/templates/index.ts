import type { Files } from '../files.ts';
import { VENDOR, type Vendor } from '../vendor.ts';
import { entries, ROUTER_ENTRIES } from './entries.ts';
import { FRAMEWORKS, type Framework } from './frameworks.ts';
import { type ModuleSpec, moduleFiles } from './module.ts';
import { MODULES, superApp } from './workspace.ts';

type Template = (vendor: Vendor, name: string) => Files;

function alone(vendor: Vendor, spec: ModuleSpec): Files {
  return moduleFiles({ ...spec, serves: true }, { vendor, inWorkspace: false });
}

function app(framework: Framework): Template {
  return (vendor, name) => ({
    ...alone(vendor, { name, framework }),
    ...ROUTER_ENTRIES,
    ...framework.page(name),
    'src/routes.ts': `import type { RouteConfig } from '@esmx/router';
import { ${framework.define} } from '${framework.adapter}';
import Page from '${framework.pageImport}';

export const routes: RouteConfig[] = [
  {
    path: '/',
    app: ${framework.define}(),
    head: { title: '${name}' },
    children: [{ path: '', component: Page }],
  },
];
`,
  });
}

/** `step` is the code for the next count. */
function plain(name: string, text: string, imports: string, step: string): Files {
  return entries(
    `<title>${name}</title>`,
    `${imports}
let count = 0;
const button = document.querySelector('button');
button?.addEventListener('click', () => {
  count = ${step};
  button.textContent = \`Count: \${count}\`;
});
`,
    '',
    `  const html = '<h1>${name}</h1><p>${text}</p><button class="site-button">Count: 0</button>';`,
  );
}

export const TEMPLATES: Record<string, Template> = {
  'super-app': superApp,
  react: app(FRAMEWORKS.react),
  vue3: app(FRAMEWORKS.vue3),
  vue2: app(FRAMEWORKS.vue2),
  html: (vendor, name) => ({
    ...alone(vendor, { name }),
    ...plain(name, 'Built with no framework.', '', 'count + 1'),
  }),
  provider: (vendor, name) => ({
    ...alone(vendor, {
      name,
      packages: { lodash: '^4.17.21', '@types/lodash': '^4.17.0' },
      exports: ["'pkg:lodash'"],
    }),
    ...plain(
      name,
      'Shares lodash with every module that links it. This page tries it out.',
      "import { add } from 'lodash';\n",
      'add(count, 1)',
    ),
  }),
};

export const NO_REGISTRY = '@esmx:registry=none://vendored/';

export const overrideLine = (name: string, file: string): string =>
  `'${name}': file:${VENDOR}/${file}`;

export function pnpmOverrides(vendor: Vendor): string {
  const lines = [...vendor].map(([name, file]) => `  ${overrideLine(name, file)}\n`);
  return `# For pnpm, which would otherwise look up what our packages need of each other.\noverrides:\n${lines.join('')}`;
}

/** What every site has at its root. */
export function siteFiles(vendor: Vendor): Files {
  return {
    '.gitignore': 'node_modules/\ndist/\n.dist-*/\n.env*.local\n',
    '.npmrc': `# @esmx on the public registry is another project's. Ours are in ${VENDOR},\n# and an address that cannot be fetched makes any look-up fail.\n${NO_REGISTRY}\n`,
    'pnpm-workspace.yaml': `packages:\n  - ${MODULES}/*\n${pnpmOverrides(vendor)}`,
  };
}

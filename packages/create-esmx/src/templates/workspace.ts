import path from 'node:path';
import { type Files, json, under } from '../files.ts';
import { ours, type Vendor } from '../vendor.ts';
import { ROUTER_ENTRIES } from './entries.ts';
import { FRAMEWORKS, type FrameworkName } from './frameworks.ts';
import { type ModuleSpec, moduleFiles, quote } from './module.ts';

export const MODULES = 'modules';

/** For a hub that does not import `esmx:mounts`. */
export const routeLine = (name: string): string =>
  `{ path: '${name}', lazy: () => import('${name}/routes') },`;
export const navLine = (name: string): string =>
  `<RouterLink to="/${name}">${titleOf(name)}</RouterLink>`;

export const mountOptions = (name: string): string[] => [
  '// A hub that imports esmx:mounts gives it this prefix, and a place in its navigation.',
  `mount: { path: ${quote(`/${path.posix.basename(name)}`)}, label: ${quote(titleOf(path.posix.basename(name)))} },`,
];

function titleOf(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function member(vendor: Vendor, spec: ModuleSpec, files: Files = {}): Files {
  return under(`${MODULES}/${spec.name}`, {
    ...moduleFiles(spec, { vendor, inWorkspace: true }),
    ...files,
  });
}

export function provider(vendor: Vendor, kind: FrameworkName): Files {
  const framework = FRAMEWORKS[kind];
  const exports = [...Object.keys(framework.packages), framework.adapter].map(
    (name) => `'pkg:${name}'`,
  );
  return member(vendor, { name: `libs-${kind}`, framework, links: ['libs-base'], exports });
}

const JOINS_THE_HUB = `// With no \`app\`, these pages join the hub's React tree, and so read its context.
  // For a root of their own, add \`app: defineReactApp()\`, from @esmx/router-react.`;

/** A remote's page and routes. */
export function remoteSources(
  name: string,
  kind: FrameworkName,
  { joinsHub }: { joinsHub: boolean },
): Files {
  const framework = FRAMEWORKS[kind];
  return {
    ...framework.page(titleOf(name)),
    'src/routes.ts': `import type { LazyRouteConfig } from '@esmx/router';
${joinsHub ? '' : `import { ${framework.define} } from '${framework.adapter}';\n`}import Page from '${framework.pageImport}';

// Paths here are relative to the prefix.
export default {
  ${joinsHub ? JOINS_THE_HUB : `app: ${framework.define}(),`}
  head: { title: '${titleOf(name)}' },
  children: [{ path: '', component: Page }],
} satisfies LazyRouteConfig;
`,
  };
}

export function remote(vendor: Vendor, name: string, kind: FrameworkName): Files {
  const spec = {
    name,
    framework: FRAMEWORKS[kind],
    links: [`libs-${kind}`],
    exports: ["{ routes: './src/routes.ts' }"],
    options: mountOptions(name),
    dev: 'esmx dev --hub ../hub',
  };
  return member(vendor, spec, remoteSources(name, kind, { joinsHub: kind === 'react' }));
}

function hub(vendor: Vendor, title: string, remotes: string[]): Files {
  const { react } = FRAMEWORKS;
  const options = [
    '// With --store, a remote that is not linked here joins the site when it is first published.',
    'store: { mounts: true },',
  ];
  const spec = {
    name: 'hub',
    framework: react,
    links: ['libs-react', ...remotes],
    options,
    serves: true,
  };
  return member(vendor, spec, {
    ...ROUTER_ENTRIES,
    ...react.page(title),
    'src/Shell.tsx': `import mounts from 'esmx:mounts';
import { RouterLink, RouterView } from '@esmx/router-react';

export default function Shell() {
  return (
    <>
      <nav className="site-nav">
        <RouterLink to="/" exact="exact">Home</RouterLink>
        {mounts.map(({ path, label }) => (
          <RouterLink key={path} to={path}>{label}</RouterLink>
        ))}
      </nav>
      <main>
        <RouterView />
      </main>
    </>
  );
}
`,
    'src/routes.ts': `import mounts from 'esmx:mounts';
import type { RouteConfig } from '@esmx/router';
import { defineReactApp } from '@esmx/router-react';
import Page from './Page';
import Shell from './Shell';

export const routes: RouteConfig[] = [
  {
    path: '/',
    app: defineReactApp(),
    component: Shell,
    head: { title: '${title}' },
    children: [
      { path: '', component: Page },
      // The prefixes that remotes claim. Routes above this line win.
      ...mounts,
      { path: '*', component: () => 'There is no such page.', statusCode: 404 },
    ],
  },
];
`,
  });
}

export function superApp(vendor: Vendor, name: string): Files {
  // Not `-w`, which only npm has.
  const inHub = (script: string): string => `cd ${MODULES}/hub && npm run ${script}`;
  return {
    'package.json': json({
      name,
      private: true,
      workspaces: [`${MODULES}/*`],
      scripts: {
        dev: inHub('dev'),
        build: inHub('build'),
        start: inHub('start'),
        typecheck: 'npm run typecheck --workspaces',
      },
      dependencies: ours(vendor, '', ['@esmx/core']),
      devDependencies: ours(vendor, '', ['create-esmx']),
    }),
    ...hub(vendor, name, ['orders', 'catalogue']),
    ...remote(vendor, 'orders', 'react'),
    ...remote(vendor, 'catalogue', 'vue3'),
    ...member(vendor, {
      name: 'libs-base',
      ours: ['@esmx/router'],
      exports: ["'pkg:@esmx/router'"],
    }),
    ...provider(vendor, 'react'),
    ...provider(vendor, 'vue3'),
  };
}

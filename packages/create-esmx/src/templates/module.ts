import { type Files, json } from '../files.ts';
import { ours, type Vendor } from '../vendor.ts';
import type { Framework } from './frameworks.ts';

/** Where a module is made: alone at the site's root, or as one of a workspace's. */
export interface Place {
  vendor: Vendor;
  inWorkspace: boolean;
}

export interface ModuleSpec {
  name: string;
  framework?: Framework;
  /** Other packages: ours by name, and others' with ranges. */
  ours?: string[];
  packages?: Record<string, string>;
  /** Sibling modules. */
  links?: string[];
  /** As source code. */
  exports?: string[];
  /** More of its options, as lines of code. */
  options?: string[];
  /** The command of its `dev` script, if it has no entries and has one. */
  dev?: string;
  /** Whether it has entries, and so can be served. */
  serves?: boolean;
}

/** Any text as a string in code. */
export const quote = (text: string): string =>
  `'${JSON.stringify(text).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;

export const linkLine = (name: string): string => `'${name}': '../${name}/dist',`;

function list(key: string, [open, close]: string, lines: string[]): string {
  return lines.length > 0
    ? `    ${key}: ${open}\n${lines.map((line) => `      ${line}\n`).join('')}    ${close},\n`
    : '';
}

function options({ links = [], exports = [], options: more = [] }: ModuleSpec): string {
  const modules =
    list('links', '{}', links.map(linkLine)) +
    list(
      'exports',
      '[]',
      exports.map((item) => `${item},`),
    );
  return `import type { EsmxOptions } from '@esmx/core';

export default {${modules && `\n  modules: {\n${modules}  },\n`}${more.map((line) => `  ${line}\n`).join('')}} satisfies EsmxOptions;
`;
}

function tsconfig({ framework }: ModuleSpec, { inWorkspace }: Place): string {
  const vue = framework?.packages.vue;
  return json({
    compilerOptions: {
      target: 'es2022',
      module: 'preserve',
      moduleResolution: 'bundler',
      jsx: vue ? 'preserve' : 'react-jsx',
      jsxImportSource: vue?.startsWith('^3') ? 'vue' : undefined,
      strict: true,
      skipLibCheck: true,
      noEmit: true,
      types: ['node', '@esmx/rspack/types'],
      // Where the other major of Vue is hoisted, hoisted packages would take its types.
      paths: vue && inWorkspace ? { vue: ['./node_modules/vue'] } : undefined,
    },
    vueCompilerOptions: vue?.startsWith('^2') ? { target: 2.7 } : undefined,
    include: ['src'],
  });
}

/** The three files that every module has. */
export function moduleFiles(spec: ModuleSpec, place: Place): Files {
  const { name, framework, serves } = spec;
  const own = (names: string[]): Record<string, string> =>
    ours(place.vendor, place.inWorkspace ? '../../' : '', names);
  const pkg = {
    name,
    version: '0.1.0',
    private: true,
    type: 'module',
    scripts: {
      dev: serves ? 'esmx dev' : spec.dev,
      build: 'esmx build',
      start: serves ? 'esmx start' : undefined,
      typecheck: `esmx types && ${framework?.compiler ?? 'tsc'}`,
    },
    dependencies: {
      ...own(['@esmx/core', ...(spec.ours ?? []), ...(framework ? [framework.adapter] : [])]),
      ...framework?.packages,
      ...spec.packages,
    },
    devDependencies: {
      ...own([framework?.builder ?? '@esmx/rspack', 'create-esmx']),
      '@types/node': '^20.19.0',
      typescript: '^6.0.0',
      ...framework?.tools,
    },
  };
  return {
    'package.json': json(pkg),
    'tsconfig.json': tsconfig(spec, place),
    'src/entry.node.ts': options(spec),
  };
}

import { expect, test } from '@playwright/test';
import { links, module, Process, Project, REPO } from '../support/project.ts';
import { CHECKS, tsconfig } from './types-site.ts';

const settings = { 'tsconfig.json': tsconfig({ skipLibCheck: true, jsx: 'react-jsx' }) };

/** As the templates make it: on TypeScript 6, which is slow to read a UI library's declarations. */
const remote = (name, files) =>
  module(name, {
    options: { modules: { exports: [{ api: './src/api.ts' }] } },
    files: {
      ...settings,
      'node_modules/typescript': { symlink: 'node_modules/@typescript/typescript6' },
      ...files,
    },
  });

const installed = (name, types) => ({
  [`node_modules/${name}/package.json`]: { name, version: '1.0.0' },
  [`node_modules/${name}/index.d.ts`]: types,
});

/** Ways for a type to depend on a package, each on one of its own, so that none hides another. */
const WAYS = {
  named: `import { size } from 'named'; export const found = size;`,
  shorthand: `import { size } from 'shorthand'; export const found = { size }.size;`,
  whole: `import * as all from 'whole'; export const found = all.size;`,
  called: `import make from 'called'; const get = () => make(); export const found = get();`,
  annotated: `import type { Size } from 'annotated'; export declare const found: Size;`,
  inferred: `import type * as all from 'inferred'; declare const sizes: all.Size[]; export const found = sizes[0];`,
  inline: `declare const sizes: import('inline').Size[]; export const found = sizes[0];`,
  queried: `import { size } from 'queried'; declare const sizes: (typeof size)[]; export const found = sizes[0];`,
  awaited: `export const found = (await import('awaited')).size;`,
  inherited: `import { Base } from 'inherited'; class Own extends Base {} export const found = new Own().size;`,
  extended: `import type { Base } from 'extended'; interface Own extends Base {} export const found = ({} as Own).size;`,
  argument: `import { size } from 'argument'; const first = <T>(all: T[]): T => all[0]; export const found = first([size]);`,
  overloaded: `import { size } from 'overloaded';
    declare const pick: { (from: number): 0; (from: string): 'S' | 'L' }; export const found = pick(size);`,
  narrowed: `import { size } from 'narrowed'; declare function like<T>(value: unknown, other: T[]): value is T;
    export const found = ((value: unknown) => (like(value, [size]) ? value : 'S'))(1);`,
  passed: `import { size } from './passed-on.ts'; export const found = size;`,
};

const SIZES = `export type Size = 'S' | 'L'; export const size: Size;
  export default function make(): Size; export class Base { size: Size }`;

const SITE = {
  node_modules: { symlink: 'examples/real-libraries/node_modules' },
  ...remote('plants', {
    'src/api.ts': `import { defineVueApp } from '@esmx/router-vue';
      import ElementPlus from 'element-plus';
      import { defineStore } from 'pinia';
      import { createVuetify } from 'vuetify';
      export { default as Card } from './Card.vue';
      export const useCart = defineStore('cart', { state: () => ({ count: 0 }) });
      export default {
        app: defineVueApp({ setup: (app) => app.use(ElementPlus).use(createVuetify()) }),
        children: [{ path: '', component: () => import('./Page.vue') }],
      };`,
    'src/Page.vue': `<script setup>
      import { ElButton, ElMessage } from 'element-plus';
      import { VBtn } from 'vuetify/components/VBtn';
      </script>
      <template><ElButton @click="ElMessage('Hi')" /><VBtn color="primary" /></template>`,
    'src/Card.vue': `<script setup lang="ts">
      import { NCard, useMessage } from 'naive-ui';
      const message = useMessage();
      defineProps<{ count: number }>();
      </script>
      <template><NCard @close="message.info('Bye')"><slot :count="count" /></NCard></template>`,
  }),
  ...remote('orders', {
    'src/api.ts': `export { Total } from './Page.tsx';
      export default { children: [{ path: '', asyncComponent: () => import('./Page.tsx') }] };`,
    'src/theme.ts': `import { createTheme } from '@mui/material'; export const theme = createTheme();`,
    'src/Page.tsx': `import { Button, type ButtonProps, ThemeProvider } from '@mui/material';
      import { Form, Table } from 'antd';
      import { theme } from './theme.ts';
      export function Total({ size }: { size: ButtonProps['size'] }) {
        return <Button size={size} />;
      }
      export default function Page() {
        const [form] = Form.useForm();
        return <ThemeProvider theme={theme}><Form form={form}><Table /></Form></ThemeProvider>;
      }`,
  }),
  ...remote('ways', {
    'src/passed-on.ts': `import { size } from 'passed'; export { size };`,
    'src/api.ts': Object.keys(WAYS)
      .map((name) => `export { found as ${name} } from './${name}.ts';`)
      .join('\n'),
    ...Object.fromEntries(Object.entries(WAYS).map(([name, code]) => [`src/${name}.ts`, code])),
    ...Object.assign({}, ...Object.keys(WAYS).map((name) => installed(name, SIZES))),
  }),
  ...remote('plugins', {
    'src/api.ts': `import { plugin } from 'adder'; import { host } from 'host';
      host.use(plugin); export const added = host.added;`,
    ...installed('host', 'export interface Host { use(plugin: 1): void } export const host: Host;'),
    ...installed(
      'adder',
      `import 'host'; export const plugin: 1; declare module 'host' { interface Host { added: Date } }`,
    ),
  }),
  ...module('hub', {
    options: { modules: { links: links('plants', 'orders', 'ways', 'plugins') } },
    files: {
      ...settings,
      'src/is.ts': CHECKS,
      'src/use.ts': `import { Total } from 'orders/api';
        import { Card, useCart } from 'plants/api';
        import { added } from 'plugins/api';
        import * as ways from 'ways/api';
        import { is } from './is.ts';
        is<number>()(new Card().$props.count);
        new Card().$slots.default?.({ count: 1 });
        // @ts-expect-error
        new Card().$slots.default?.({ count: '1' });
        is<number>()(useCart().count);
        is<'small' | 'medium' | 'large' | undefined>()(({} as Parameters<typeof Total>[0]).size);
        is<Date>()(added);
        ${Object.keys(WAYS)
          .map((name) => `is<'S' | 'L'>()(ways.${name});`)
          .join('\n')}`,
    },
  }),
};

test('a library is read only if an exported type depends on it, and no type is lost', async () => {
  const project = new Project(SITE);
  try {
    const { code, output } = await project.run('hub', ['types']);
    expect(code, output).toBe(0);
    const read = (name) => project.read(`${name}/node_modules/.cache/esmx/types.json`);
    expect(read('plants')).toContain('node_modules/pinia/');
    expect(
      read('plants').match(/node_modules\/(element-plus|naive-ui|vuetify)\//)?.[1],
    ).toBeUndefined();
    expect(read('orders').match(/node_modules\/(@mui|antd)\//)?.[1]).toBeUndefined();

    const check = new Process(
      [`${REPO}/node_modules/typescript/lib/tsc.js`, '-p', '.'],
      project.path('hub'),
    );
    expect(await check.exited, check.output).toBe(0);
  } finally {
    await project.remove();
  }
});

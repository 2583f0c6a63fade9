import { links, module } from '../support/project.ts';

export const tsconfig = (more = {}) => ({
  compilerOptions: {
    strict: true,
    target: 'es2022',
    module: 'esnext',
    moduleResolution: 'bundler',
    allowImportingTsExtensions: true,
    noEmit: true,
    lib: ['es2022'],
    skipDefaultLibCheck: true,
    jsx: 'preserve',
    types: ['@esmx/rspack/types'],
    ...more,
  },
  include: ['src'],
});

const card = (prop) => `<script setup lang="ts">
defineProps<{ ${prop} }>();
</script>
<template><p>card</p></template>`;

/** Each `is` line fails to compile if the type is wrong, or is `any`. */
export const CHECKS = `type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
export const is = <Wanted>() => <Found>(_: Found, ..._wrong: Same<Found, Wanted> extends true ? [] : [never]) => {};`;

export const baseModule = module('base', {
  pkg: { name: '@team/base' },
  options: { modules: { exports: ['root:src/cart.ts', { plain: './src/plain.js' }] } },
  files: {
    'tsconfig.json': `\uFEFF// With a comment.\r\n${JSON.stringify(tsconfig({ paths: { '~/*': ['./src/model/*'] } }))}`,
    'src/cart.ts': `import './cart.css';
      import type { Money } from '~/money';
      import { Line } from '@team/base/src/model/line';
      import type { Outside } from '../../outside.ts';
      import { key } from './private.ts';
      export { default as limits } from './limits.json';
      export const total = (): Money => ({ cents: key.length });
      export const line = () => new Line();
      export const outside = (): Outside => 'far';`,
    'src/cart.css': '.cart { color: red; }',
    'src/limits.json': '{ "most": 3 }',
    'src/private.ts': "export const key = 'PRIVATE-TYPE';",
    'src/model/money.d.ts': 'export interface Money { cents: number }',
    'src/model/line.ts': 'export class Line { private id = 1; count = this.id; }',
    'src/plain.js': 'export default () => true;',
  },
});

export const remoteModule = module('remote', {
  options: {
    modules: { links: { '@team/base': '../base/dist' }, exports: [{ api: './src/api.ts' }] },
  },
  files: {
    'tsconfig.json': tsconfig(),
    'src/api.ts': `import { line, total } from '@team/base/src/cart';
      export const price = total().cents;
      export const first = line();`,
  },
});

export const hubModule = (linked = links('remote')) =>
  module('hub', {
    options: { modules: { links: linked, imports: { shop: 'remote/api' } } },
    files: {
      'tsconfig.json': tsconfig(),
      'src/is.ts': CHECKS,
      'src/use.ts': `import plain from '@team/base/plain';
        import { limits, line, outside, total } from '@team/base/src/cart';
        import { is } from 'hub/src/is';
        import { first, price } from 'remote/api';
        import * as shop from 'shop';
        import { is as again } from 'hub/src/is.ts';
        again<number>()(price);
        is<number>()(price);
        is<number>()(shop.price);
        is<number>()(total().cents);
        is<number>()(limits.most);
        is<boolean>()(plain());
        is<'far'>()(outside());
        is<ReturnType<typeof line>>()(first);
        is<number>()(first.count);`,
    },
  });

/** A hub, a remote whose types are inferred from a third module's, and every way to name a file. */
export const typesSite = {
  'outside.ts': "export type Outside = 'far';",
  ...baseModule,
  ...remoteModule,
  ...hubModule(),
};

/** A Vue 3 and a Vue 2.7 module that export components, and a consumer with no Vue tooling. */
export const vueSite = {
  ...module('three', {
    pkg: { dependencies: { vue: '^3' } },
    options: { modules: { exports: ['root:src/Card.vue', 'root:src/more.ts'] } },
    files: {
      'tsconfig.json': tsconfig(),
      'src/Card.vue': card('count: number'),
      'src/Plain.vue':
        '<script>export default { props: { on: { type: Boolean, required: true } } };</script>',
      'src/more.ts': `import Card from 'three/src/Card.vue';
        import Plain from './Plain.vue';
        export const parts = { Card, Plain };`,
    },
  }),
  ...module('two', {
    pkg: { dependencies: { vue: '^2.7' } },
    options: { modules: { exports: [{ parts: './src/parts.ts' }] } },
    files: {
      'tsconfig.json': tsconfig(),
      'node_modules/vue': { symlink: 'node_modules/vue2' },
      // With TypeScript 6, vue-tsc itself does the work.
      'node_modules/typescript': { symlink: 'node_modules/@typescript/typescript6' },
      'src/parts.ts': "export { default as Card } from './Card.vue';",
      'src/Card.vue': card('title: string'),
      'src/self.ts':
        "import Card from 'two/src/Card.vue';\nexport const title: string = new Card().$props.title;",
    },
  }),
  ...module('hub', {
    options: { modules: { links: links('three', 'two') } },
    files: {
      'tsconfig.json': tsconfig({ skipLibCheck: true }),
      'src/is.ts': CHECKS,
      'src/use.ts': `import Three from 'three/src/Card.vue';
        import { Card as Two } from 'two/parts';
        import { parts } from 'three/src/more';
        import { is } from './is.ts';
        is<number>()(new parts.Card().$props.count);
        is<boolean>()(new parts.Plain().$props.on);
        is<number>()(new Three().$props.count);
        is<string>()(new Two().$props.title);
        // Only Vue 2 has this.
        new Two().$destroy();`,
    },
  }),
};

import type { Files } from '../files.ts';

export interface Framework {
  /** The packages that the page needs once, with their ranges. */
  packages: Record<string, string>;
  tools: Record<string, string>;
  adapter: string;
  builder: string;
  compiler: string;
  /** The function of the adapter that makes an app. */
  define: string;
  /** A page with a counter, as the default export of `pageImport`. */
  page(title: string): Files;
  pageImport: string;
}

const react: Framework = {
  packages: { react: '^19.0.0', 'react-dom': '^19.0.0' },
  tools: { '@types/react': '^19.0.0' },
  adapter: '@esmx/router-react',
  builder: '@esmx/rspack-react',
  compiler: 'tsc',
  define: 'defineReactApp',
  pageImport: './Page',
  page: (title) => ({
    'src/Page.tsx': `import { useState } from 'react';

export default function Page() {
  const [count, setCount] = useState(0);
  return (
    <section>
      <h1>${title}</h1>
      <p>Built with React. Edit src/Page.tsx, and the count stays.</p>
      <button type="button" className="site-button" onClick={() => setCount(count + 1)}>
        Count: {count}
      </button>
    </section>
  );
}
`,
  }),
};

function vue(major: number, packages: Record<string, string>, tools = {}): Framework {
  return {
    packages,
    tools: { 'vue-tsc': '^3.4.0', ...tools },
    adapter: '@esmx/router-vue',
    builder: '@esmx/rspack-vue',
    compiler: 'vue-tsc',
    define: 'defineVueApp',
    pageImport: './Page.vue',
    page: (title) => ({
      'src/Page.vue': `<script setup lang="ts">
import { ref } from 'vue';

const count = ref(0);
</script>

<template>
  <section>
    <h1>${title}</h1>
    <p>Built with Vue ${major}. Edit src/Page.vue, and the count stays.</p>
    <button type="button" class="site-button" @click="count++">Count: {{ count }}</button>
  </section>
</template>
`,
    }),
  };
}

export const FRAMEWORKS = {
  react,
  vue3: vue(3, { vue: '^3.5.0' }),
  vue2: vue(2, { vue: '^2.7.16', 'vue-server-renderer': '^2.7.16' }, { 'vue-loader': '^15.11.1' }),
};

export type FrameworkName = keyof typeof FRAMEWORKS;

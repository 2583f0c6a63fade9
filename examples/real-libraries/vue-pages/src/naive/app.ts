import { setup as gatherStyles } from '@css-render/vue3-ssr';
import { defineVueApp } from '@esmx/router-vue';

export const app = defineVueApp({
  setup(app, _router, view) {
    if (import.meta.env.SSR) view.head(gatherStyles(app).collect);
  },
});

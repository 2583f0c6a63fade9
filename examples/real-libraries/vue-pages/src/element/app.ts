import { defineVueApp } from '@esmx/router-vue';
import { ID_INJECTION_KEY, ZINDEX_INJECTION_KEY } from 'element-plus';

export const app = defineVueApp({
  setup(app) {
    app.provide(ID_INJECTION_KEY, { prefix: 1024, current: 0 });
    app.provide(ZINDEX_INJECTION_KEY, { current: 0 });
  },
});

import { defineVueApp } from '@esmx/router-vue';
import { createPinia } from 'pinia';

export const app = defineVueApp({
  setup(app, _router, view) {
    const pinia = createPinia();
    const add = (stores: object): void => {
      pinia.state.value = { ...stores, ...pinia.state.value };
    };
    add(view.carry('pinia', () => pinia.state.value, add) ?? {});
    app.use(pinia);
  },
});

import { defineVueApp } from '@esmx/router-vue';
import { createPinia } from 'pinia';

export const app = defineVueApp({
  setup(app, _router, view) {
    const pinia = createPinia();
    pinia.state.value = view.carry('pinia', () => pinia.state.value) ?? {};
    app.use(pinia);
  },
});

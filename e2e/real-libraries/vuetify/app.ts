import { defineVueApp } from '@esmx/router-vue';
import { createHead, renderSSRHead } from '@unhead/vue/server';
import { createVuetify } from 'vuetify';

export const app = defineVueApp({
  setup(app, _router, view) {
    // On the server Vuetify hands its theme to unhead, if that is installed first.
    const head = import.meta.env.SSR && createHead({ disableDefaults: true });
    if (head) view.head(async () => (await renderSSRHead(head)).headTags);
    if (head) app.use(head);
    app.use(createVuetify({ ssr: true }));
  },
});

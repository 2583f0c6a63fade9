import { defineVueApp } from '@esmx/router-vue';
import * as client from '@unhead/vue/client';
import * as server from '@unhead/vue/server';

export const app = defineVueApp({
  setup(app, _router, view) {
    if (!import.meta.env.SSR) return void app.use(client.createHead());
    const head = server.createHead({ disableDefaults: true });
    view.head(async () => (await server.renderSSRHead(head)).headTags);
    app.use(head);
  },
});

// A routed page of five components, with its library from one of the example's providers, or bundled.

import { DOCUMENT } from '../support/page.ts';
import { links, module } from '../support/project.ts';

const react = (names, body) => `import { ${names} } from '@mui/material';
  import { defineReactApp } from '@esmx/router-react';
  import { createElement as h, useState } from 'react';
  function Page() {
    const [count, setCount] = useState(1);
    const onClick = () => setCount(count + 1);
    return ${body};
  }
  export const routes = [{ path: '/', app: defineReactApp(), component: Page }];`;

const vue = (names, body) => `import { ${names} } from 'element-plus';
  import { ID_INJECTION_KEY, ZINDEX_INJECTION_KEY } from 'element-plus';
  import 'element-plus/dist/index.css';
  import { defineVueApp } from '@esmx/router-vue';
  import { h, ref } from 'vue';
  const count = ref(1);
  const onClick = () => count.value++;
  const setup = (app) => {
    app.provide(ID_INJECTION_KEY, { prefix: 1, current: 0 }).provide(ZINDEX_INJECTION_KEY, { current: 0 });
  };
  export const routes = [{ path: '/', app: defineVueApp({ setup }), component: { render: () => ${body} } }];`;

const MUI = { shared: 'libs-mui', bundled: 'libs-react' };
const ELEMENT = { shared: 'libs-element', bundled: 'libs-vue' };
const EL_BUTTON = `h(ElButton, { type: 'primary', onClick }, () => 'Travellers: ' + count.value)`;

export const FIVES = {
  mui: {
    providers: MUI,
    routes: react(
      'Alert, Button, Card, TextField, Typography',
      `h(Card, { sx: { p: 3 } },
        h(Typography, { variant: 'h4' }, 'Night trains'),
        h(Alert, null, 'All on time'),
        h(TextField, { label: 'To', margin: 'normal', fullWidth: true }),
        h(Button, { variant: 'contained', onClick }, 'Travellers: ' + count))`,
    ),
  },
  element: {
    providers: ELEMENT,
    routes: vue(
      'ElAlert, ElButton, ElCard, ElInput, ElSwitch',
      `h(ElCard, () => [h(ElAlert, { title: 'All on time' }), h(ElInput), h(ElSwitch), ${EL_BUTTON}])`,
    ),
  },
  large: {
    providers: ELEMENT,
    routes: vue(
      'ElButton, ElDatePicker, ElDialog, ElSelect, ElTable',
      `[h(ElTable), h(ElSelect, { teleported: false }), h(ElDatePicker, { teleported: false }), h(ElDialog), ${EL_BUTTON}]`,
    ),
  },
};

/** Adds a hub to a copy of the example, builds it and serves it. `way` is `shared` or `bundled`. */
export async function serveFive(project, name, way) {
  const { providers, routes } = FIVES[name];
  const hub = `${name}-${way}`;
  const imports = `import { Router } from '@esmx/router'; import { routes } from './routes.js';`;
  project.write(
    module(hub, {
      options: { types: false, modules: { links: links(providers[way]) } },
      files: {
        'src/routes.js': routes,
        'src/entry.client.ts': `${imports} new Router({ routes }).start();`,
        'src/entry.server.ts': `${imports}
          export default async (rc) => {
            const router = new Router({ routes });
            await router.replace('/');
            const html = await router.renderToString();
            await rc.commit();
            ${DOCUMENT}
          };`,
      },
    }),
  );
  await project.build(hub);
  return project.serve(hub);
}

/** The bytes of JavaScript that a page has fetched, as they were sent, of those whose URL has `within`. */
export function scriptBytes(page, within = '') {
  return page.evaluate(
    (text) =>
      performance
        .getEntriesByType('resource')
        .filter(({ name }) => name.endsWith('.js') && name.includes(text))
        .reduce((sum, { encodedBodySize }) => sum + encodedBodySize, 0),
    within,
  );
}

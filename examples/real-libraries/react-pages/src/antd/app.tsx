import { createCache, extractStyle, StyleProvider } from '@ant-design/cssinjs';
import { defineReactApp } from '@esmx/router-react';

export const app = defineReactApp({
  wrap(children, _router, view) {
    const cache = createCache();
    view.head(() => extractStyle(cache));
    return <StyleProvider cache={cache}>{children}</StyleProvider>;
  },
});

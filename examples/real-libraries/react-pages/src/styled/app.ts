import { defineReactApp } from '@esmx/router-react';
import { ServerStyleSheet } from 'styled-components';

export const app = defineReactApp({
  wrap(children, _router, view) {
    if (!import.meta.env.SSR) return children;
    const sheet = new ServerStyleSheet();
    view.head(() => sheet.getStyleTags());
    return sheet.collectStyles(children);
  },
});

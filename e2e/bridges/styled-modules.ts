const page = (text, css) => `import './${css}';
  export default () => <main id="page">${text}</main>;`;

/** Modules with global CSS. Each rule sets a property of `body` that no other sets. */
export const STYLED = {
  // The hub's route has `isolateStyles`.
  reset: {
    exports: ['routes', 'widget', 'badge'],
    files: {
      'src/reset.css': 'body { --reset: on }',
      'src/deep.css': 'body { --deep: on }',
      'src/widget.css': 'body { --widget: on }',
      'src/badge.css': 'body { --badge: on }',
      'src/Page.jsx': page('reset', 'reset.css'),
      'src/Deep.jsx': page('deep', 'deep.css'),
      'src/to-routes.js': `import Page from './Page';
        export default [{ path: '', component: Page }, { path: 'deep', asyncComponent: () => import('./Deep') }];`,
      'src/to-widget.jsx': `import { defineReactApp } from '@esmx/router-react';
        import './widget.css';
        export default defineReactApp({ component: () => 'widget' });`,
      'src/to-badge.js': `import './badge.css';
        export const Badge = () => 'badge';`,
    },
  },
  // The remote asks for it, as an adopted app does.
  own: {
    exports: ['routes'],
    files: {
      'src/own.css': 'body { --own: on }',
      'src/Page.jsx': page('own', 'own.css'),
      'src/inner.js': `import Page from './Page';
        export default { component: Page };`,
      'src/to-routes.js': `export default [{ path: '', ssr: false, isolateStyles: true, lazy: () => import('./inner') }];`,
    },
  },
  leaky: {
    exports: ['routes'],
    files: {
      'src/leaky.css': 'body { --leaky: on }',
      'src/Page.jsx': page('leaky', 'leaky.css'),
      'src/to-routes.js': `import Page from './Page';
        export default { component: Page };`,
    },
  },
};

// The shop with no framework: the same tree with plain anchors, and its data safely in the page.
import { parts } from './parts.mjs';

const TREES = {
  react: `import { renderToString } from 'react-dom/server';
    import Category from './Category.jsx';
    import Shell from './Shell.jsx';
    const tree = (category) => renderToString(<Shell><Category category={category} /></Shell>);`,
  vue: `import { createSSRApp, h } from 'vue';
    import { renderToString } from 'vue/server-renderer';
    import Category from './Category.vue';
    import Shell from './Shell.vue';
    const Root = ({ category }) => h(Shell, () => h(Category, { category }));
    Root.props = ['category'];
    const tree = (category) => renderToString(createSSRApp(Root, { category }));`,
};

const RENDER = String.raw`import { findCategory } from './catalogue.js';
  const escapeText = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  export async function bare(url) {
    const category = await findCategory(url.split('/')[2]);
    return '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"><title>' + escapeText(category.title) +
      '</title></head><body><div id="app">' + (await tree(category)) + '</div><script type="application/json">' +
      JSON.stringify(category).replaceAll('<', '\\u003c') + '</script></body></html>';
  }`;

export const bareShop = (framework) => ({
  ...parts(framework, 'bare', { tag: 'a', prop: 'href' }),
  'bare/render.jsx': `${TREES[framework]}\n${RENDER}`,
});

export default {
  modules: {
    links: { adapters: '../adapters/dist' },
    exports: [{ routes: './src/routes.ts', widget: './src/widget.ts' }],
  },
};

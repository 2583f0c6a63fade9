export default {
  modules: { links: { adapters: '../adapters/dist' }, exports: [{ routes: './src/routes.tsx' }] },
};

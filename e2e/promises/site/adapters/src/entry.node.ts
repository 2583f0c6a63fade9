export default {
  modules: {
    links: { frameworks: '../frameworks/dist', router: '../router/dist' },
    exports: ['pkg:@esmx/router-react', 'pkg:@esmx/router-vue', 'pkg:@esmx/router-vue/compat'],
  },
};

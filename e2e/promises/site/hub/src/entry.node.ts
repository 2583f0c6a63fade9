export default {
  modules: {
    links: {
      adapters: '../adapters/dist',
      frameworks: '../frameworks/dist',
      router: '../router/dist',
      orders: '../orders/dist',
      plants: '../plants/dist',
      help: '../help/dist',
    },
  },
};

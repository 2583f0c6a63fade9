export default { modules: { exports: ['pkg:@esmx/router'] } };

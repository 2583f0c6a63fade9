export default { modules: { exports: ['pkg:react', 'pkg:react-dom', 'pkg:vue'] } };

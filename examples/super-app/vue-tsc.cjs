// vue-tsc needs the JavaScript compiler, which TypeScript 7 no longer has.
require('vue-tsc').run(require.resolve('@typescript/typescript6/lib/tsc.js'));

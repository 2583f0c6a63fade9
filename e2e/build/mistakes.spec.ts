import fs from 'node:fs';
import { expect, test } from '@playwright/test';
import { links, module, Project } from '../support/project.ts';
import { builtBy } from '../vite/builders.ts';

const entry = (imports = '') => ({
  'src/entry.server.ts': `${imports}\nexport default (rc) => { rc.html = 'ok'; };`,
});
const hub = (options, files = entry()) => module('hub', { options, files });
const linking = (imports, ...names) => hub({ modules: { links: links(...names) } }, entry(imports));
const remote = module('remote', {
  options: { modules: { exports: [{ words: './src/words.ts' }] } },
  files: { 'src/words.ts': 'export const hello = 1;' },
});
const provider = (name) =>
  module(name, {
    options: { modules: { exports: ['pkg:tiny'] } },
    files: {
      'node_modules/tiny/package.json': { name: 'tiny', version: '2.0.0' },
      'node_modules/tiny/index.js': 'exports.a = 1;',
    },
  });
const prebuilt = (manifest) => ({
  ...linking('', 'remote'),
  'remote/dist/server/manifest.json': manifest,
});

const vueHub = (vue, app) =>
  module('hub', {
    pkg: { dependencies: { vue: '*' } },
    files: {
      'node_modules/vue': { symlink: `node_modules/${vue}` },
      'src/entry.client.ts': "import App from './App.vue';\nconsole.log(App);",
      'src/App.vue': app,
    },
  });
const BAD_TEMPLATE =
  '<script>export default {};</script>\n\n<template>\n  <main>\n    <div>\n  </main>\n</template>';
const BAD_FIRST_SCRIPT =
  '\n<script>\nconst a = (0 0);\n</script>\n<script setup>\nconst b = a;\n</script>\n<template><p>{{ b }}</p></template>';
const ONE_PROBLEM = /^(?!.*COMPILE_ERROR.*COMPILE_ERROR)/s;

const CASES = {
  'an unknown option': [
    hub({ module: {} }),
    /UNKNOWN_OPTION.*Did you mean "modules"/,
    /entry\.node\.ts/,
  ],
  'a bad export': [
    hub({ modules: { exports: ['react'] } }),
    /BAD_OPTION.*modules\.exports\.0.*'react'/,
    /'pkg:name'/,
  ],
  'an export with no file': [
    hub({ modules: { exports: ['root:src/no.ts'] } }),
    /MISSING_SOURCE.*src\/no\.ts/,
  ],
  'a package that is not installed': [
    hub({ modules: { exports: ['pkg:not-here'] } }),
    /NOT_INSTALLED.*not-here/,
  ],
  'options that do not parse': [hub('{ modules: ,}'), /OPTIONS_FAILED/, /entry\.node\.ts/],
  'no options': [{ 'hub/package.json': { name: 'hub' } }, /NO_OPTIONS/],
  'a broken package.json': [
    { ...hub({}), 'hub/package.json': '{ "name": ' },
    /BAD_JSON|OPTIONS_FAILED/,
    /package\.json/,
  ],
  'a package with no name': [{ ...hub({}), 'hub/package.json': {} }, /BAD_NAME/],
  'a builder option that does not exist': [
    hub(
      "{ devApp: async (esmx) => (await import('@esmx/rspack')).createRspackApp(esmx, { minimise: true }) }",
    ),
    /UNKNOWN_OPTION.*Did you mean "minimize"/,
  ],
  'a devApp that returns nothing': [hub('{ devApp() {} }'), /BAD_APP/],
  'a link to nowhere': [
    linking('', 'remote'),
    /BAD_LINK.*remote\/dist\/server\/manifest\.json/,
    /hub\/src\/entry\.node\.ts/,
  ],
  'a link under the wrong name': [
    { ...hub({ modules: { links: { shop: '../remote/dist' } } }), ...remote },
    /WRONG_MODULE.*"remote"/,
  ],
  'a truncated manifest': [
    prebuilt('{ "format": 1, "na'),
    /BAD_MANIFEST/,
    /remote\/dist\/server\/manifest\.json/,
  ],
  'a manifest of a newer format': [prebuilt({ format: 99 }), /NEWER_MANIFEST.*99/, /Upgrade Esmx/],
  'a ring of links': [
    { ...linking('', 'a'), ...module('a', { options: { modules: { links: links('hub') } } }) },
    /LINK_CYCLE.*hub → a → hub/,
  ],
  'a missing export': [
    { ...linking("import 'remote/word';", 'remote'), ...remote },
    /MISSING_EXPORT.*On offer: words/,
  ],
  'a missing name': [
    { ...linking("import { helo } from 'remote/words'; console.log(helo);", 'remote'), ...remote },
    /MISSING_NAME.*Did you mean "hello"/,
    /hub → src\/entry\.server\.ts → remote\/words/,
  ],
  'a subpath that is not shared': [
    { ...linking("import 'tiny/deep';", 'libs'), ...provider('libs') },
    /MISSING_SUBPATH/,
    /Add "pkg:tiny\/deep" to modules\.exports of libs/,
  ],
  'two providers': [
    { ...linking('', 'a', 'b'), ...provider('a'), ...provider('b') },
    /DUPLICATE_PROVIDER.*from a and .*from b/,
  ],
  'a version out of range': [
    {
      ...linking("import 'tiny';", 'libs'),
      ...provider('libs'),
      'hub/package.json': { name: 'hub', dependencies: { tiny: '^1' } },
    },
    /VERSION_MISMATCH.*tiny \^1.*2\.0\.0/,
  ],
  'core in the browser': [
    hub({}, { 'src/entry.client.ts': "import '@esmx/core';" }),
    /WRONG_SIDE.*@esmx\/core/,
  ],
  'a syntax error': [
    hub({}, entry('\n\nconst a = ;')),
    /COMPILE_ERROR.*(Expression expected|Unexpected token)/,
    /entry\.server\.ts:3:\d+/,
    /> 3 \| const a = ;/,
  ],
  'an import of nothing': [
    hub({}, entry("type A = 1;\n\nimport './no.ts';")),
    /UNRESOLVED_IMPORT/,
    /entry\.server\.ts:3:/,
  ],
  'a Vue 3 template error': [vueHub('vue', BAD_TEMPLATE), /COMPILE_ERROR.*end tag/, /App\.vue:5:/],
  'a Vue 2 template error': [vueHub('vue2', BAD_TEMPLATE), /COMPILE_ERROR.*end tag/, /App\.vue:5:/],
  'a Vue 3 script error, once': [
    vueHub('vue', BAD_FIRST_SCRIPT),
    /expected ","\n.*App\.vue:3:14/,
    ONE_PROBLEM,
  ],
  'a Vue 2 script error, once': [vueHub('vue2', BAD_FIRST_SCRIPT), /App\.vue:3:/, ONE_PROBLEM],
  'an error in a style block': [
    vueHub(
      'vue',
      '<template><p /></template>\n\n<style lang="less">\n\np { color: @no; }\n</style>',
    ),
    /COMPILE_ERROR.*@no is undefined/,
    /App\.vue:5:/,
  ],
  'a stylesheet in UTF-16': [
    hub(
      {},
      {
        'src/entry.client.ts': "import './a.css';",
        'src/a.css': Buffer.from('\uFEFFa { top: 0; }', 'utf16le'),
      },
    ),
    /BAD_ENCODING.*UTF-16/,
    /a\.css/,
  ],
  'a package.json in UTF-16': [
    { ...hub({}), 'hub/package.json': Buffer.from('\uFEFF{ "name": "hub" }', 'utf16le') },
    /BAD_JSON.*UTF-16/,
  ],
  'a Less error': [
    hub({}, { 'src/entry.client.ts': "import './a.less';", 'src/a.less': '\na { color: @no; }' }),
    /COMPILE_ERROR.*@no is undefined/,
    /a\.less:2:/,
  ],
  'a Sass error': [
    hub({}, { 'src/entry.client.ts': "import './a.scss';", 'src/a.scss': '\na { color: $no; }' }),
    /COMPILE_ERROR.*Undefined variable/,
    /a\.scss:2:/,
  ],
};

/** The cases that a builder has a part in. Vite has no plugin for Vue 2. */
const IN_BUILDER = /^a missing|not shared|browser|(?<!2 \w+ )error|of nothing|stylesheet/;

const viteHub = (config, files = entry()) => hub({}, { ...files, 'vite.config.ts': config });

const VITE_CASES = {
  ...Object.fromEntries(Object.entries(CASES).filter(([name]) => IN_BUILDER.test(name))),
  'a package that is not there': [
    hub({}, { 'src/entry.client.ts': "\nimport 'not-here';" }),
    /UNRESOLVED_IMPORT.*"not-here"/,
    /entry\.client\.ts:2:/,
  ],
  "a dependency's package.json in a legacy encoding": [
    hub(
      {},
      {
        ...entry("import 'old';"),
        'node_modules/old/package.json': Buffer.from('{ "author": "Ren\xe9" }', 'latin1'),
        'node_modules/old/index.js': '',
      },
    ),
    /BAD_JSON.*\n.*old\/package\.json/,
  ],
  'a config that does not parse': [viteHub('\nexport default { a: , };'), /vite\.config\.ts:2:/],
  'a config whose plugin is not installed': [
    viteHub("import plugin from 'no-such-plugin';\nexport default { plugins: [plugin()] };"),
    /COMPILER_FAILED.*no-such-plugin/,
    /vite\.config\.ts/,
  ],
  'a plugin that throws': [
    viteHub(
      "export default { plugins: [{ name: 'x', transform(_, id) { if (id.includes('entry')) throw new Error('no luck'); } }] };",
    ),
    /COMPILE_ERROR.*no luck/,
    /entry\.server\.ts/,
  ],
  'a builder option that does not exist': [
    hub(
      "{ devApp: async (esmx) => (await import('@esmx/vite')).createViteApp(esmx, { configfile: false }) }",
    ),
    /UNKNOWN_OPTION.*Did you mean "configFile"/,
  ],
};

const ALL = Object.entries({ rspack: CASES, vite: VITE_CASES }).flatMap(([builder, cases]) =>
  Object.entries(cases).map((each) => [builder, ...each]),
);

for (const [builder, name, [files, ...patterns]] of ALL) {
  test(`the build with ${builder} explains ${name}`, async () => {
    const project = new Project(builtBy(builder, files));
    // Vue 2 checks templates only in development.
    const env = name.includes('Vue 2') ? { NODE_ENV: 'development' } : {};
    const { code, output } = await project.run('hub', ['build'], env);
    const left = fs.readdirSync(project.path('hub')).filter((each) => each.includes('dist'));
    await project.remove();
    for (const pattern of [...patterns, /Fix: +\w/]) expect(output).toMatch(pattern);
    expect(output).not.toMatch(/^\s+at /m);
    expect([code, left]).toEqual([1, []]);
  });
}

test('the command explains itself and its misuse', async () => {
  const project = new Project(hub({}));
  const run = (...args) => project.run('hub', args);
  for (const name of ['dev', 'build', 'start', 'preview']) {
    expect(await run(name, '--help')).toEqual({
      code: 0,
      output: expect.stringContaining(`Usage: esmx ${name}`),
    });
  }
  expect(await run('biuld')).toEqual({
    code: 1,
    output: expect.stringContaining('Did you mean "build"'),
  });
  expect(await run('build', '--fast')).toEqual({
    code: 1,
    output: expect.stringContaining('--fast'),
  });
  expect(await run('start')).toEqual({
    code: 1,
    output: expect.stringContaining('Run "esmx build" first'),
  });

  const server = await project.serve('hub', ['preview']);
  expect(await (await fetch(server.url)).text()).toBe('ok');
  for (const command of ['start', 'dev']) {
    const busy = await project.run('hub', [command], {
      PORT: new URL(server.url).port,
      HOST: '127.0.0.1',
    });
    expect(busy).toEqual({
      code: 1,
      output: expect.stringMatching(/CANNOT_LISTEN.*already in use/),
    });
  }
  await project.remove();
});

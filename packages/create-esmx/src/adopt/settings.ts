// The project's build settings, as options of the remote.
import { existsSync } from 'node:fs';
import path from 'node:path';
import * as t from '@babel/types';
import { FRAMEWORKS } from '../templates/frameworks.ts';
import { quote } from '../templates/module.ts';
import { type Adoptee, accepts, findScript } from './project.ts';
import { braces, findAll, keyOf, namesUsed, propertyOf, replace, Script } from './script.ts';
import type { Note } from './startup.ts';
import { readText } from './text.ts';

export interface Settings {
  /** The package of the builder, and the others that the remote's build needs. */
  builder: string;
  tools: Record<string, string>;
  /** Properties of the options, as code. */
  options: string[];
}

/** What the Rspack builder has to be told. */
interface Adjustments {
  /** Statements that change `config`. */
  config: string[];
  options?: string[];
  tools?: Record<string, string>;
}

const PROXY_FIELDS = ['target', 'changeOrigin', 'rewrite', 'ws', 'secure', 'headers'];

function valuesOf(config: Script, key: string): t.Node[] {
  return findAll(config.program, t.isObjectProperty)
    .filter((node) => keyOf(node) === key)
    .map(({ value }) => value);
}

/** Whether code means the same in another file: it reads nothing but its own parameters. */
function standsAlone(node: t.Node): boolean {
  const params = findAll(node, t.isFunction).flatMap((each) => each.params);
  const own = params.flatMap((each) => (t.isIdentifier(each) ? each.name : []));
  return [...namesUsed(node)].every((name) => own.includes(name));
}

function proxyOfVite(config: Script, note: Note): string[] {
  const proxy = valuesOf(config, 'server')
    .map((server) => propertyOf(server, 'proxy')?.value)
    .find(Boolean);
  const given = t.isObjectExpression(proxy) ? proxy.properties : proxy ? [proxy] : [];
  const rules = given.filter((rule) => {
    const fields =
      t.isObjectProperty(rule) && t.isObjectExpression(rule.value) ? rule.value.properties : [];
    if (
      standsAlone(rule) &&
      t.isObjectProperty(rule) &&
      fields.every((each) => PROXY_FIELDS.includes(keyOf(each) ?? ''))
    )
      return true;
    note(
      config.placeOf(rule),
      'is a proxy rule that could not be copied. Write it under proxy in the options',
    );
    return false;
  });
  // The options may be JavaScript.
  const types = findAll(config.program, t.isTSTypeAnnotation).map((node) => replace(node, ''));
  return rules.length > 0
    ? [`proxy: ${braces(rules.map((rule) => `${config.textOf(rule, types)},`))},`]
    : [];
}

/** An older Vite's aliases. However one is worked out, its last string names the folder. */
function ofOlderVite(
  { root, rangeOf }: Adoptee,
  config: Script | undefined,
  note: Note,
): Adjustments {
  note(
    'package.json',
    `has Vite ${rangeOf('vite')}, and @esmx/vite needs 8. So Rspack builds the remote, without the settings and plugins of vite.config`,
  );
  if (!config) return { config: [] };
  for (const { source } of config.importDeclarations) {
    if (
      !/^(node:|(path|url|fs|vite|vitest\/config)$|@vitejs\/plugin-(react|vue))/.test(source.value)
    )
      note(
        config.placeOf(source),
        `imports ${source.value}, which the remote's build does not run`,
      );
  }
  const aliases = valuesOf(config, 'alias').flatMap((all): t.Node[] =>
    t.isObjectExpression(all)
      ? all.properties
      : t.isArrayExpression(all)
        ? (all.elements as t.Node[])
        : [all],
  );
  return {
    config: aliases.flatMap((alias) => {
      const find = propertyOf(alias, 'find')?.value;
      const name = t.isStringLiteral(find) ? find.value : keyOf(alias);
      const folder = path.posix.join('.', findAll(alias, t.isStringLiteral).at(-1)?.value ?? '\0');
      if (name && existsSync(path.join(root, folder)))
        return `config.resolve.alias[${quote(name)}] = esmx.resolvePath(${quote(folder)});`;
      note(config.placeOf(alias), "is an alias that the remote's build does not have");
      return [];
    }),
  };
}

/** The compiler's options in the file that create-react-app reads them from. */
export function compilerOption(root: string, key: string, file: string): string | undefined {
  if (!existsSync(path.join(root, file))) return undefined;
  // JSON with comments is an expression.
  const json = new Script(file, `(${readText(root, file, { exact: false }).content || '{}'}\n)`);
  return valuesOf(json, key).find((node) => t.isStringLiteral(node))?.value;
}

function ofCreateReactApp({ root, name }: Adoptee, scripts: Script[], note: Note): Adjustments {
  const has = (file: string): boolean => findScript(root, file) !== undefined;
  if (has('src/setupProxy'))
    note('src/setupProxy.js', 'does not run. Write its rules under proxy in the options');
  if (has('craco.config') || has('config-overrides'))
    note('package.json', "overrides react-scripts' settings, which the remote's build does not");
  if (
    has('tailwind.config') &&
    !has('postcss.config') &&
    !existsSync(path.join(root, 'postcss.config.cjs'))
  )
    note(
      'tailwind.config.js',
      'needs a postcss.config.js that lists tailwindcss, as react-scripts has its own',
    );

  const base =
    compilerOption(root, 'baseUrl', 'tsconfig.json') ??
    compilerOption(root, 'baseUrl', 'jsconfig.json');
  const hasIcons = scripts.some(({ imports }) =>
    [...imports.values()].some((each) => each.name === 'ReactComponent'),
  );
  const readsPublicUrl = scripts.some(({ program }) =>
    findAll(program, t.isIdentifier).some((each) => each.name === 'PUBLIC_URL'),
  );
  const svgr = "{ loader: '@svgr/webpack', options: { svgo: false, titleProp: true, ref: true } }";
  return {
    config: [
      ...(base
        ? [`config.resolve.modules = ['node_modules', esmx.resolvePath(${quote(base)})];`]
        : []),
      ...(hasIcons
        ? [
            `config.module.rules.push(${braces([String.raw`test: /\.svg$/,`, `use: [${svgr}, 'url-loader'],`])});`,
          ]
        : []),
    ],
    options: readsPublicUrl
      ? [`definePlugin: { 'process.env.PUBLIC_URL': JSON.stringify(${quote(`/${name}`)}) },`]
      : [],
    tools: hasIcons ? { '@svgr/webpack': '^8.1.0', 'url-loader': '^4.1.1' } : {},
  };
}

function proxyOfCreateReactApp({ pkg: { proxy } }: Adoptee, note: Note): string[] {
  if (typeof proxy !== 'string') return [];
  note(
    'package.json',
    "has a proxy for every unknown path. The remote's is for /api: add the others in the options",
  );
  return [`proxy: { '/api': ${quote(proxy)} },`];
}

const CREATORS = {
  react: 'createRspackReactApp',
  vue3: 'createRspackVue3App',
  vue2: 'createRspackVue2App',
};

function withRspack(
  { framework }: Adoptee,
  { config, options = [], tools }: Adjustments,
  proxy: string[],
): Settings {
  const { builder, tools: usual } = FRAMEWORKS[framework];
  const given = [
    ...options,
    ...(config.length > 0 ? [`config({ config }) ${braces(config)},`] : []),
  ];
  const devApp = `async devApp(esmx) ${braces([
    `const { ${CREATORS[framework]} } = await import('${builder}');`,
    `return ${CREATORS[framework]}(esmx, ${braces(given)});`,
  ])},`;
  const loader = usual['vue-loader'];
  return {
    builder,
    tools: { ...(loader && { 'vue-loader': loader }), ...tools },
    options: [...proxy, ...(given.length > 0 ? [devApp] : [])],
  };
}

/** On Vite 8 the remote is built with the project's own configuration. Otherwise Rspack builds it. */
export function readSettings(app: Adoptee, scripts: Script[], note: Note): Settings {
  if (app.tool !== 'Vite')
    return withRspack(app, ofCreateReactApp(app, scripts, note), proxyOfCreateReactApp(app, note));
  const file = findScript(app.root, 'vite.config');
  const config = file
    ? new Script(file, readText(app.root, file, { exact: false }).content)
    : undefined;
  const proxy = config ? proxyOfVite(config, note) : [];
  if (!accepts(app.rangeOf('vite'), '^8'))
    return withRspack(app, ofOlderVite(app, config, note), proxy);
  for (const { source } of config?.importDeclarations ?? []) {
    if (/federation|single-spa|plugin-pwa/.test(source.value))
      note(
        config?.placeOf(source) ?? '',
        `imports ${source.value}, which is for an app that owns its page. Leave it out of the remote's build`,
      );
  }
  return { builder: '@esmx/vite', tools: {}, options: proxy };
}

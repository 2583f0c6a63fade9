import { type Variables, variablesOf } from '@esmx/core/builder';
import {
  defaultClientConditions,
  defaultServerConditions,
  type EnvironmentOptions,
  type Plugin,
} from 'vite';
import type { Linker } from '../linker.ts';
import { ownScripts } from './own-scripts.ts';
import { withoutStyles } from './server-styles.ts';

/** Vite's name for each side. Plugins know them by these. */
export const ENVIRONMENTS = { client: 'client', server: 'ssr' } as const;

/** Vite takes members one by one, and makes the whole object of them. */
export function definesOf(constants: Variables['constants']): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(constants).flatMap(([key, code]) =>
      typeof code === 'string'
        ? [[key, code]]
        : Object.entries(code).map(([name, each]) => [`${key}.${name}`, each]),
    ),
  );
}

/**
 * The code of `import.meta.env` as a whole. Of a plain object, Oxc keeps only the names that a
 * destructuring lists, even if it also takes the rest.
 */
export function wholeEnvOf(define: Record<string, unknown>): string {
  const fields = Object.entries(define).flatMap(([key, code]) => {
    const name = /^import\.meta\.env\.([^*]+)$/.exec(key)?.[1];
    return name ? `${JSON.stringify(name)}: ${code}` : [];
  });
  return `({ ...{ ${fields.join(', ')} } })`;
}

/** A bundled CommonJS file has no place of its own, and gets that of the bundle. */
const IN_NODE = { __dirname: 'import.meta.dirname', __filename: 'import.meta.filename' };

function configure(options: EnvironmentOptions, { side, vue }: Linker): Variables {
  const { env, plan } = side;
  const variables = variablesOf(side, options.define ?? {});
  options.define = {
    'process.env.NODE_ENV': JSON.stringify(plan.mode),
    ...vue?.flags,
    ...(env === 'server' && IN_NODE),
    ...definesOf(variables.constants),
    ...options.define,
  };
  const usual =
    options.resolve?.conditions ??
    (env === 'client' ? defaultClientConditions : defaultServerConditions);
  // By the plan and not by NODE_ENV, as one process builds for both modes.
  const conditions = usual.map((each) => (each === 'development|production' ? plan.mode : each));
  options.resolve = { ...options.resolve, conditions: [...side.conditions, ...conditions] };
  // An artifact needs no node_modules, so the server's packages are bundled too.
  if (env === 'server') Object.assign(options.resolve, { noExternal: true, external: [] });
  return variables;
}

/** The settings and the rewriting that a side has both in a build and in dev. */
export function environment(linker: Linker): Plugin[] {
  const { side } = linker;
  const name = ENVIRONMENTS[side.env];
  let variables: Variables;
  const settings: Plugin = {
    name: 'esmx:environment',
    config: {
      order: 'post',
      handler(config) {
        config.resolve = { tsconfigPaths: true, ...config.resolve };
        config.ssr = { ...config.ssr, target: 'node', noExternal: true, external: [] };
        if (config.oxc === false || typeof config.oxc?.jsx === 'string') return;
        // React's two runtimes do not mix, and Vite would choose by NODE_ENV.
        const jsx = { ...config.oxc?.jsx, development: side.plan.mode !== 'production' };
        config.oxc = { ...config.oxc, jsx };
      },
    },
    options: {
      order: 'post',
      handler({ transform }) {
        if (transform?.define) transform.define['import.meta.env'] = wholeEnvOf(transform.define);
      },
    },
    configEnvironment: {
      order: 'post',
      handler(each, options) {
        if (each === name) variables = configure(options, linker);
      },
    },
  };
  const styles = side.env === 'server' ? [withoutStyles()] : [];
  return [settings, ...styles, ...ownScripts(side, () => variables)].map((plugin) =>
    onlyIn(name, plugin),
  );
}

export function onlyIn(name: string, plugin: Plugin): Plugin {
  return { ...plugin, applyToEnvironment: (each) => each.name === name };
}

import {
  type RuleSetRule,
  rspack,
  type SwcLoaderOptions,
  type SwcLoaderParserConfig,
} from '@rspack/core';
import { isPerSide } from '../options.ts';
import { ownSources } from '../own-scripts.ts';
import type { Feature, Target } from '../target.ts';

const DEFAULT_QUERIES = {
  client: ['chrome >= 89', 'firefox >= 108', 'safari >= 16.4'],
  server: ['node >= 20.19'],
};

export function queriesOf({ options: { target }, env }: Target): string[] {
  const own = isPerSide(target) ? target[env] : env === 'client' ? target : undefined;
  return own ? [own as string | string[]].flat() : DEFAULT_QUERIES[env];
}

/** TypeScript and JSX, and the constants that the build defines. */
export const scripts: Feature = (config, target) => {
  const { esmx, plan, options, env, production } = target;
  const { jsxImportSource: importSource, experimentalDecorators: legacyDecorator } =
    plan.conventions;
  // SWC rewrites `?.` for a rare fault of Chrome 89, which would hide `import.meta.env?.SSR`.
  const exclude = options.target ? [] : ['transform-optional-chaining'];
  const swc = (parser: SwcLoaderParserConfig): RuleSetRule => {
    const own: SwcLoaderOptions = {
      env: { targets: queriesOf(target), exclude },
      isModule: 'unknown',
      jsc: {
        parser,
        transform: {
          react: {
            runtime: 'automatic',
            development: !production,
            ...(importSource && { importSource }),
          },
          ...(legacyDecorator ? { legacyDecorator } : { decoratorVersion: '2023-11' }),
        },
      },
    };
    const merged = rspack.util.cleverMerge(own, options.swcLoader ?? {});
    return { loader: 'builtin:swc-loader', options: merged, type: 'javascript/auto' };
  };
  const isOwn = ownSources(esmx.root);
  const javascript = { syntax: 'ecmascript', jsx: true, decorators: true } as const;
  config.module.rules.push(
    {
      // Not a file that is imported for its text or its URL.
      dependency: { not: 'url' },
      resourceQuery: { not: /[?&](raw|url|inline)\b/ },
      oneOf: [
        { test: /\.[cm]?ts$/, ...swc({ syntax: 'typescript', decorators: true }) },
        { test: /\.tsx$/, ...swc({ syntax: 'typescript', tsx: true, decorators: true }) },
        { test: /\.jsx$/, ...swc(javascript) },
        { test: /\.m?js$/, include: isOwn, ...swc(javascript) },
      ],
    },
    // Libraries probe for names on purpose; in one's own code a missing name is a mistake.
    { test: /\.[cm]?[jt]sx?$/, include: isOwn, parser: { importExportsPresence: 'error' } },
  );
  // Left to itself, Rspack would write this machine's path in place of `import.meta.url`.
  config.module.parser = { ...config.module.parser, javascript: { importMeta: { url: false } } };

  const constants: Record<string, string | number | boolean | undefined> = {
    __ESMX_MODULE__: JSON.stringify(esmx.name),
  };
  for (const [name, value] of Object.entries(options.definePlugin ?? {})) {
    constants[name] = typeof value === 'object' ? value[env] : value;
  }
  config.plugins.push(new rspack.DefinePlugin(constants));
};

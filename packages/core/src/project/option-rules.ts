import path from 'node:path';
import { isModuleName, isMountPath } from '@esmx/import';
import {
  accepts,
  checkOptions,
  isPlainObject,
  isText,
  type OptionRule,
} from '../module/check-options.ts';
import { type ModuleConfig, optionsFileOf, resolveModuleConfig } from '../module/module-config.ts';
import type { EsmxOptions } from './options.ts';

function isPerSide(value: unknown, test: (side: unknown) => boolean): boolean {
  if (!isPlainObject(value)) return false;
  const { client, server, ...others } = value;
  return Object.keys(others).length === 0 && test(client) && test(server);
}

function isSupplier(value: unknown): boolean {
  return isText(value) && /^(@[^/]+\/)?[^/@.][^/]*\/./.test(value);
}

function isExport(value: unknown): boolean {
  if (isText(value)) return /^(pkg|root):./.test(value);
  const isSide = (side: unknown): boolean => side === false || isText(side);
  return (
    isPlainObject(value) &&
    Object.entries(value).every(
      ([name, source]) =>
        /^[\w@][\w@.~/-]*$/.test(name) &&
        !name.includes('..') &&
        (isText(source) || isPerSide(source, isSide)),
    )
  );
}

function isPathPattern(key: string): boolean {
  try {
    return key.startsWith('/') || (key.startsWith('^') && Boolean(new RegExp(key)));
  } catch {
    return false;
  }
}

function isTarget(value: unknown): boolean {
  return isText(value) && /^(http|ws)s?:\/\//i.test(value) && URL.canParse(value);
}

function isBound(value: unknown): boolean {
  return value === Infinity || (Number.isInteger(value) && Number(value) >= 1);
}

function wholeNumber(unit: string, least: number, most: number): OptionRule {
  return {
    accepted: `a whole number of ${unit}, from ${least} to ${most}`,
    test: (value) => Number.isInteger(value) && Number(value) >= least && Number(value) <= most,
  };
}

const PROXY_RULE: OptionRule = {
  accepted: "a URL such as 'http://localhost:8080', or an object with one as its target",
  test: (value) => isTarget(isPlainObject(value) ? value.target : value),
  fields: {
    target: accepts.text,
    changeOrigin: accepts.flag,
    rewrite: accepts.function,
    ws: accepts.flag,
    secure: accepts.flag,
    headers: { ...accepts.object, each: accepts.text },
  },
};

export const LONGEST_POLL = 24 * 60 * 60 * 1000;

const OPTION_RULES: Record<keyof EsmxOptions, OptionRule> = {
  root: accepts.text,
  isProd: accepts.flag,
  basePathPlaceholder: {
    accepted: 'a string or false',
    test: (value) => value === false || isText(value),
  },
  modules: {
    ...accepts.object,
    fields: {
      lib: accepts.flag,
      external: {
        accepted: 'a list of package names',
        test: Array.isArray,
        each: {
          accepted: "a package's name, with no subpath",
          test: (value) => isText(value) && /^(@[\w.~-]+\/)?\w[\w.~-]*$/.test(value),
        },
      },
      links: {
        ...accepts.object,
        each: { ...accepts.text, accepted: "the module's dist folder, or a release store" },
      },
      imports: {
        ...accepts.object,
        each: {
          accepted: "'provider/export', or { client, server } of those",
          test: (value) =>
            isSupplier(value) || isPerSide(value, (side) => side === undefined || isSupplier(side)),
        },
      },
      aliases: {
        ...accepts.object,
        each: {
          accepted: "a package's name, with or without a subpath",
          test: (value) => isText(value) && /^(@[\w.~-]+\/)?\w[\w.~/-]*$/.test(value),
        },
      },
      exports: {
        accepted: 'a list',
        test: Array.isArray,
        each: {
          accepted:
            "'pkg:name', 'root:src/file.ts' or { name: './src/file.ts' }, where the path may be { client, server } with false for a side that is left out",
          test: isExport,
        },
      },
    },
  },
  store: {
    ...accepts.object,
    fields: {
      location: { ...accepts.text, accepted: 'a folder, a URL or s3://bucket/prefix' },
      hub: {
        accepted: "a published hub's name, or true for the store's only one",
        test: (value) => value === true || (isText(value) && isModuleName(value)),
      },
      mounts: accepts.flag,
      pollInterval: wholeNumber('milliseconds', 0, LONGEST_POLL),
      publicKeys: {
        accepted: 'a list of one or more keys',
        test: (value) => Array.isArray(value) && value.length > 0,
        each: { ...accepts.text, accepted: 'the PEM text of a public key' },
      },
      headers: { ...accepts.object, each: accepts.text },
      cache: { ...accepts.text, accepted: 'a folder' },
    },
  },
  mount: {
    accepted: "{ path, label?, export? }, such as { path: '/orders' }",
    test: (value) => isPlainObject(value) && value.path !== undefined,
    fields: {
      path: {
        accepted: "a path such as '/orders', whose segments have letters, digits, . _ ~ and -",
        test: (value) => isText(value) && isMountPath(value.replace(/\/$/, '')),
      },
      label: accepts.text,
      export: { ...accepts.text, accepted: 'the name of one of modules.exports' },
    },
  },
  checkPaths: {
    accepted: 'a list of paths',
    test: Array.isArray,
    each: {
      accepted: "a path from the site's root, such as '/orders', with a query if need be",
      test: (value) => isText(value) && /^\/(?![/\\])[^\p{Cc}#]*$/u.test(value),
    },
  },
  trial: {
    ...accepts.object,
    fields: {
      timeout: wholeNumber('milliseconds', 100, 600_000),
      memory: wholeNumber('megabytes', 64, 1_000_000),
    },
  },
  keepAliveTimeout: wholeNumber('milliseconds', 0, LONGEST_POLL),
  statusEndpoint: accepts.flag,
  serverTiming: accepts.flag,
  requestTimeout: { accepted: 'a whole number of milliseconds from 1, or Infinity', test: isBound },
  maxRenders: { accepted: 'a whole number from 1, or Infinity', test: isBound },
  packs: {
    ...accepts.object,
    fields: {
      enable: accepts.flag,
      outputs: {
        accepted: 'a path or a list of paths',
        test: (value) => [value].flat().every(isText),
      },
      packageJson: accepts.function,
      onBefore: accepts.function,
      onAfter: accepts.function,
    },
  },
  types: accepts.flag,
  proxy: {
    accepted: "an object whose keys are paths ('/api') or regular expressions ('^/api/v\\d')",
    test: (value) => isPlainObject(value) && Object.keys(value).every(isPathPattern),
    each: PROXY_RULE,
  },
  devApp: accepts.function,
  server: accepts.function,
  postBuild: accepts.function,
};

/** The module that `options` describe. Throws an `EsmxError` that lists what is wrong with them. */
export function checkedConfig(options: EsmxOptions): ModuleConfig {
  const root = path.resolve(typeof options.root === 'string' ? options.root : '.');
  checkOptions(options, OPTION_RULES, optionsFileOf(root));
  return resolveModuleConfig(root, options.modules);
}

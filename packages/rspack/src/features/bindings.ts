import { exportName } from '@esmx/core/builder';
import { type Compilation, type Compiler, rspack } from '@rspack/core';
import { init, parse } from 'es-module-lexer';
import { onWrite } from '../bindings/live.ts';
import { type Bindings, readerOf } from '../bindings/reader.ts';
import { isSuspect } from '../bindings/suspects.ts';
import { oncePerFile } from '../conditions.ts';
import { entryModules, scriptOf } from '../manifest/modules.ts';
import { expectApplied, hasKnownRuntime } from '../patches.ts';
import { type Feature, ownFile } from '../target.ts';

const NAME = 'esmx-bindings';

type Source = InstanceType<typeof rspack.sources.Source>;

/** Rspack drops an entry's `export *` of another module, and copies each of its other exports. */
function mend(compilation: Compilation, script: Source, { names, stars }: Bindings): Source {
  const mended = new rspack.sources.ReplaceSource(script);
  const code = script.source().toString();
  const lines = [...stars].map((from) => `export * from ${JSON.stringify(from)};`);
  for (const item of parse(code)[1]) {
    const origin = item.type === 'direct' && names.get(item.name);
    const start = origin ? code.lastIndexOf(`var ${item.localName} = `) : -1;
    if (origin) expectApplied(compilation, 'live exports', start >= 0);
    if (!origin || start < 0) continue;
    const end = code.indexOf(';\n', start);
    if ('variable' in origin) {
      lines.push(onWrite(origin.variable, code.slice(start + 'var '.length, end)));
    } else {
      const [name, from] = [exportName(origin.name), JSON.stringify(origin.from)];
      mended.replace(start, end, `import { ${name} as ${item.localName} } from ${from};`);
    }
  }
  return new rspack.sources.ConcatSource(mended, ...lines.map((line) => `\n${line}`));
}

function mendEntries(compilation: Compilation, all: Map<string, Bindings>): void {
  if (compilation.errors.length > 0) return;
  for (const [name, bindings] of all) {
    const script = scriptOf(compilation, name);
    const needsMending = bindings.stars.size > 0 || [...bindings.names.values()].some(Boolean);
    if (!script || !needsMending) continue;
    expectApplied(compilation, 'live exports', hasKnownRuntime(compilation));
    compilation.updateAsset(script, (old) => mend(compilation, old, bindings));
  }
}

/** Keeps a module's exports live, as those of any ES module are. */
export const bindings: Feature = (config, target) => {
  const { exports, packages } = target.side;
  if (Object.keys(exports).length + packages.length === 0) return;
  config.module.rules.push({
    enforce: 'post',
    test: /\.(m?[jt]s|[jt]sx|vue)$/,
    // A loader costs more than a look at the file. Rules are not asked again after a save, though.
    include: oncePerFile(
      target,
      (file) =>
        !/\.m?js$/.test(file) ||
        (target.watching && !file.includes('node_modules')) ||
        isSuspect(file),
    ),
    // CommonJS has no bindings, and the frameworks' large files of it are known by their names.
    // Vue 2 changes none of its exports, but it takes a slow parse to find that out.
    exclude: /[\\/]cjs[\\/][^\\/]+$|\.cjs\.|[\\/]vue\.runtime\.esm\.js$/,
    resourceQuery: { not: /[?&](raw|url|inline|type=style)\b/ },
    dependency: { not: 'url' },
    loader: ownFile('loaders/live.js'),
  });
  config.plugins.push((compiler: Compiler) => {
    compiler.hooks.beforeCompile.tapPromise(NAME, init);
    compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
      const all = new Map<string, Bindings>();
      compilation.hooks.finishModules.tap(NAME, () => {
        for (const [name, module] of entryModules(compilation)) {
          all.set(name, readerOf(compilation).of(module));
        }
      });
      const stage = rspack.Compilation.PROCESS_ASSETS_STAGE_ADDITIONS;
      compilation.hooks.processAssets.tap({ name: NAME, stage }, () =>
        mendEntries(compilation, all),
      );
    });
  });
};

import { createHash } from 'node:crypto';
import { createRequire } from 'node:module';
import type { Feature } from '../target.ts';

const require = createRequire(import.meta.url);

/** CSS, Less and Sass. A file named `*.module.*` is a CSS module. */
export const styles: Feature = (config, { esmx, options, env }) => {
  const isStyle = { dependency: { not: 'url' }, resourceQuery: { not: /[?&](raw|url|inline)\b/ } };
  config.module.rules.push({
    ...isStyle,
    test: /\.(css|less|s[ac]ss)$/,
    type: 'css/auto',
    sideEffects: true,
    oneOf: [
      {
        test: /\.less$/,
        loader: require.resolve('less-loader'),
        options: options.lessLoader ?? {},
      },
      {
        test: /\.s[ac]ss$/,
        loader: require.resolve('sass-loader'),
        options: options.sassLoader ?? {},
      },
    ],
  });

  // Two teams' files of one name must not share class names, and both sides must agree on them.
  const salt = createHash('sha256').update(esmx.name).digest('hex').slice(0, 4);
  const generator = { exportsOnly: env === 'server', localIdentName: `[local]-${salt}[hash:6]` };
  const parser = { namedExports: false };
  config.module.generator = {
    css: { exportsOnly: generator.exportsOnly },
    'css/auto': generator,
    'css/module': generator,
  };
  config.module.parser = { ...config.module.parser, 'css/auto': parser, 'css/module': parser };
};

import type { Plugin } from 'vite';

/** A server needs of a stylesheet only the names of a CSS module, so the others are not compiled twice. */
export function withoutStyles(): Plugin {
  return {
    name: 'esmx:without-styles',
    enforce: 'pre',
    load: {
      filter: {
        id: {
          include: /\.(css|less|s[ac]ss|styl(us)?|p(ost)?css|sss)$/,
          exclude: /\.module\.\w+$|[?&](raw|url|inline|transform-only)\b/,
        },
      },
      handler: () => '',
    },
  };
}

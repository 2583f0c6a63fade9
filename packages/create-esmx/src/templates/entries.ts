import type { Files } from '../files.ts';

const STYLES = `/* The order of layers is that of their first mention, and later ones win. These are Tailwind's,
   with this file's after its reset and before its utilities. Rules in no layer win over them all. */
@layer properties, theme, base, site, components, utilities;

/* By class, so that the elements of other teams' pages keep their own look. */
@layer site {
  body {
    max-width: 40rem;
    margin: 3rem auto;
    padding: 0 1rem;
    color: #1c2433;
    font: 1.05rem / 1.6 system-ui, sans-serif;
  }

  .site-nav {
    display: flex;
    gap: 1.5rem;
    padding-bottom: 1rem;
    border-bottom: 1px solid #d9dde5;
  }

  .site-nav a {
    color: #2454d6;
  }

  .site-nav a[aria-current] {
    color: inherit;
    text-decoration: none;
  }

  .site-button {
    padding: 0.5rem 1.2rem;
    border: 0;
    border-radius: 0.5rem;
    background: #2454d6;
    color: white;
    font: inherit;
    cursor: pointer;
  }
}
`;

/** `render` is code that leaves the page's content in `html`. */
export function entries(title: string, client: string, imports: string, render: string): Files {
  return {
    'src/styles.css': STYLES,
    'src/entry.client.ts': `import './styles.css';\n${client}`,
    'src/entry.server.ts': `import type { RenderContext } from '@esmx/core';
${imports}
export default async (rc: RenderContext) => {
${render}
  // Small stylesheets come in the page, which then paints a round trip sooner.
  rc.cssInlineLimit = 16_000;
  rc.html = \`<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <link rel="icon" href="data:,">
  ${title}\${rc.preload()}\${rc.css()}
</head>
<body>
  <div id="app">\${html}</div>
  \${rc.importmap()}\${rc.moduleEntry()}\${rc.modulePreload()}
</body>
</html>\`;
};
`,
  };
}

const ROUTER_IMPORTS =
  "import { Router } from '@esmx/router';\nimport { routes } from './routes';\n";

export const ROUTER_ENTRIES: Files = entries(
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is the text of a template.
  '${router.renderHead()}',
  `${ROUTER_IMPORTS}\nnew Router({ routes }).start();\n`,
  ROUTER_IMPORTS,
  `  const { url, req, res } = rc.params;
  const router = new Router({ routes, req, res });
  await router.replace(url);
  const { html, stream } = await router.renderToStream(rc);
  rc.stream = stream;`,
);

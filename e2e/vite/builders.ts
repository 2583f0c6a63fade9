// The contract suite is every spec that loops over BUILDERS: one site and one set of checks for both.

export const BUILDERS = ['rspack', 'vite'];

const PLUGINS = { react: '@vitejs/plugin-react', vue: '@vitejs/plugin-vue' };

/** A config as create-vite writes it. `settings` and `more` are code for its fields and its plugins. */
export function viteConfig(frameworks, { imports = '', more = '', settings = '' } = {}) {
  return `${frameworks.map((name) => `import ${name} from '${PLUGINS[name]}';`).join('\n')}
${imports}
import { defineConfig } from 'vite';

export default defineConfig({
  plugins: [${[...frameworks.map((name) => `${name}()`), more].join(', ')}],
  ${settings}
});
`;
}

/** The files of a site whose modules, or those in `only`, are built by `builder`. */
export function builtBy(builder, files, only) {
  if (builder === 'rspack') return files;
  const all = { ...files };
  for (const name of Object.keys(files)) {
    const [, folder] = /^([^/]+)\/src\/entry\.node\.ts$/.exec(name) ?? [];
    if (!folder || only?.includes(folder) === false) continue;
    const pkg = files[`${folder}/package.json`];
    all[`${folder}/package.json`] = { ...pkg, devDependencies: { '@esmx/vite': '*' } };
    const frameworks = Object.keys(PLUGINS).filter((each) => pkg.dependencies?.[each]);
    if (frameworks.length > 0) all[`${folder}/vite.config.ts`] ??= viteConfig(frameworks);
  }
  return all;
}

/** Each builder with each of `others`. */
export function withBuilders(others) {
  return BUILDERS.flatMap((builder) => others.map((other) => [builder, other]));
}

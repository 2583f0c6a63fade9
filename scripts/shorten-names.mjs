// Copies the router's compiled files to dist/short, for production builds for browsers. A minifier
// cannot know which property names are internal, and the source is not written for their length.
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const router = fileURLToPath(new URL('../packages/router', import.meta.url));
const [list, dist] = [path.join(router, 'internal-names.txt'), path.join(router, 'dist')];
const short = path.join(dist, 'short');
const { imports } = JSON.parse(fs.readFileSync(path.join(router, 'package.json'), 'utf8'));

const files = fs
  .readdirSync(dist, { recursive: true })
  .map((file) => file.replaceAll(path.sep, '/'))
  .filter((file) => file.endsWith('.js') && !/^(short|guest|server(?!\/absent))\//.test(file));

const changedAt = (file) => fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const inputs = [
  list,
  fileURLToPath(import.meta.url),
  ...files.map((file) => path.join(dist, file)),
];
if (Math.max(...inputs.map(changedAt)) < changedAt(path.join(short, 'index.js'))) process.exit(0);

/** `#name` would lead back to the files with long names. */
function withOwnImports(code, file) {
  return code.replace(/from '(#[^']+)'/g, (text, name) => {
    if (!imports[name].browser) return text;
    const target = path.posix.relative('dist', imports[name].browser);
    return `from './${path.posix.relative(path.posix.dirname(file), target)}'`;
  });
}

const { minify } = await import('terser');
const names = fs.readFileSync(list, 'utf8').replace(/#.*/g, '').match(/\w+/g);
const regex = new RegExp(`^(${names.join('|')})$`);
const nameCache = {};
fs.rmSync(short, { recursive: true, force: true });
// The entry last, since its time stands for all.
for (const file of [...files.filter((each) => each !== 'index.js'), 'index.js']) {
  const source = withOwnImports(fs.readFileSync(path.join(dist, file), 'utf8'), file);
  const { code } = await minify(source, {
    module: true,
    compress: false,
    // Each file is seen alone, so the short names that others use must not be given out.
    mangle: { properties: { regex, builtins: true, reserved: ['at', 'el', 'go', 'id', 'to'] } },
    format: { beautify: true },
    nameCache,
  });
  fs.mkdirSync(path.dirname(path.join(short, file)), { recursive: true });
  fs.writeFileSync(path.join(short, file), code);
}

// A program of its own. It writes the script that vue-tsc would check for each .vue file, so that
// TypeScript 7 can do the rest: most of vue-tsc's time goes on parsing libraries' declarations.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { decodeText } from '../disk/json-file.ts';

const [vueTsc = '', typescript = '', tsconfig = '', outDir = '', ...files] = process.argv.slice(2);
const require = createRequire(path.join(vueTsc, 'package.json'));
const ts = require(typescript);
const vue = require('@vue/language-core');

const slashed = (file: string): string => file.replaceAll(path.sep, '/');
const { options, vueOptions } = vue.createParsedCommandLine(ts, ts.sys, slashed(tsconfig));
const plugin = vue.createVueLanguagePlugin(ts, options, vueOptions, slashed);

for (const file of files) {
  const target = path.join(outDir, file);
  const source = ts.ScriptSnapshot.fromString(decodeText(readFileSync(file)));
  const component = plugin.createVirtualCode(target, 'vue', source);
  const { code, extension } = plugin.typescript.getServiceScript(component);
  mkdirSync(path.dirname(target), { recursive: true });
  writeFileSync(target + extension, code.snapshot.getText(0, code.snapshot.getLength()));
}

// npm run bench -- [suite ...] [--json]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { summarize, table } from './lib/report.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const all = readdirSync(`${here}suites`).map((file) => file.replace('.mjs', ''));
const { values, positionals } = parseArgs({
  options: { json: { type: 'boolean' } },
  allowPositionals: true,
});

function fail(message) {
  console.error(message);
  process.exit(1);
}

const unknown = positionals.find((name) => !all.includes(name));
if (unknown) fail(`There is no suite "${unknown}". The suites are: ${all.join(', ')}.`);
if (!existsSync(`${here}node_modules`)) {
  const { status } = spawnSync('npm', ['ci'], { cwd: here, stdio: ['ignore', 2, 2] });
  if (status !== 0) fail('The peers could not be installed. Run "npm ci" in bench/.');
}

process.env.NODE_ENV = 'production';
const rows = [];
for (const suite of positionals.length > 0 ? positionals : all) {
  console.error(`Running ${suite}`);
  const { default: run } = await import(`./suites/${suite}.mjs`);
  for await (const row of run()) rows.push(summarize({ suite, ...row }));
}

const memory = Math.round(totalmem() / 2 ** 30);
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.versions.node}`;
console.log(
  values.json ? JSON.stringify({ machine, rows }, null, 2) : `${table(rows)}\n\n${machine}`,
);

// npm run bench -- [suite ...] [--beside <commit or folder>] [--json]
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { checkOut } from './lib/earlier.mjs';
import { summarize, table } from './lib/report.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const all = readdirSync(`${here}suites`).map((file) => file.replace('.mjs', ''));
const { values, positionals } = parseArgs({
  options: { json: { type: 'boolean' }, beside: { type: 'string' } },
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
const runs = new Map();
for (const name of positionals.length > 0 ? positionals : all) {
  const suite = await import(`./suites/${name}.mjs`);
  const run = values.beside === undefined ? suite.default : suite.beside;
  if (run) runs.set(name, run);
  else if (positionals.length > 0) fail(`The suite "${name}" does not take --beside.`);
}
const earlier =
  values.beside === undefined
    ? undefined
    : await checkOut(values.beside).catch((error) => fail(error.message));

const rows = [];
for (const [suite, run] of runs) {
  console.error(`Running ${suite}`);
  try {
    for await (const row of run(earlier?.folder)) {
      rows.push(summarize({ suite, beside: earlier?.label, ...row }));
    }
  } catch (error) {
    // The other suites' figures are still worth having.
    console.error(`The suite "${suite}" failed:`, error);
    process.exitCode = 1;
  }
}

const memory = Math.round(totalmem() / 2 ** 30);
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${process.versions.node}`;
console.log(
  values.json ? JSON.stringify({ machine, rows }, null, 2) : `${table(rows)}\n\n${machine}`,
);

// npm run bench -- [suite ...] [--budget <factor>] [--node-24] [--beside <commit or folder>] [--json]
import { readdirSync } from 'node:fs';
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { checkOut } from './lib/earlier.mjs';
import { install } from './lib/install.mjs';
import { setBudget } from './lib/interleave.mjs';
import { node24, usualNode, versionOf } from './lib/nodes.mjs';
import { HAS_CPU_CLOCK } from './lib/processes.mjs';
import { summarize, table } from './lib/report.mjs';
import { stopAll } from './lib/support.mjs';

/** The headline figures come first and the long runs last, in case a run is cut short. */
const FIRST = ['shop', 'ssr', 'sharing', 'scale', 'first-view'];
const LAST = ['memory', 'deploy', 'chaos'];

const found = readdirSync(new URL('suites', import.meta.url)).map((file) =>
  file.replace('.mjs', ''),
);
const all = [
  ...new Set([...FIRST, ...found.filter((name) => !LAST.includes(name)), ...LAST]),
].filter((name) => found.includes(name));
const { values, positionals } = parseArgs({
  options: {
    json: { type: 'boolean' },
    beside: { type: 'string' },
    budget: { type: 'string', default: '1' },
    'node-24': { type: 'boolean' },
  },
  allowPositionals: true,
});

function fail(message) {
  console.error(message);
  process.exit(1);
}

const unknown = positionals.find((name) => !all.includes(name));
if (unknown) fail(`There is no suite "${unknown}". The suites are: ${all.join(', ')}.`);
const budget = Number(values.budget);
if (!(budget > 0 && budget < Infinity))
  fail(`--budget takes a factor above 0, such as 0.1 or 3, not "${values.budget}".`);
setBudget(budget);
await install('bench').catch((error) => fail(error.message));
if (values['node-24']) process.env.ESMX_TEST_NODE = node24();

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

const memory = Math.round(totalmem() / 2 ** 30);
const machine = `${cpus().length} × ${cpus()[0]?.model}, ${memory} GiB, Node ${versionOf(usualNode())}`;
// The JSON is whole only at the end, so until then the tables go beside it.
const print = values.json ? console.error : console.log;
print(HAS_CPU_CLOCK ? machine : `${machine}. CPU seconds are wall seconds on this system.`);

const rows = [];
for (const [suite, run] of runs) {
  console.error(`\nRunning ${suite}`);
  const [began, own] = [Date.now(), []];
  try {
    for await (const row of run(earlier?.folder)) {
      own.push(summarize({ suite, beside: earlier?.label, ...row }));
    }
  } catch (error) {
    // The other suites' figures are still worth having.
    console.error(`The suite "${suite}" failed:`, error);
    process.exitCode = 1;
  }
  await stopAll();
  print(`\n${suite}, in ${Math.round((Date.now() - began) / 1000)} s\n\n${table(own)}`);
  rows.push(...own);
}
if (values.json) console.log(JSON.stringify({ machine, rows }, null, 2));

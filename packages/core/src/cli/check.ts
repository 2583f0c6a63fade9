import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Diagnostic, EsmxError, formatDiagnostic } from '@esmx/import';
import { cacheFolder } from '../disk/folders.ts';
import { diagnose } from '../inspect/diagnostics.ts';
import { renderPage } from '../inspect/page/page.ts';
import type { Report } from '../inspect/report.ts';
import { count, formatReport } from '../inspect/terminal.ts';
import type { Invocation } from './command.ts';
import { examine } from './examine.ts';

/** Of the JSON that `validate` prints. Fields may be added without a new number. */
const FORMAT = 1;

/**
 * Sends all that is printed from here on, by a builder or a module's options too, to stderr.
 * The returned function prints the result on stdout and exits, whatever timers those left.
 */
function reserveStdout(): (result: string, code: number) => Promise<never> {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  return async (result, code) => {
    await new Promise((resolve) => write(`${result}\n`, resolve));
    process.exit(code);
  };
}

/** So that two checkouts give the same output. */
function fromRoot(problem: Diagnostic, root: string): Diagnostic {
  const { file } = problem;
  if (!file || !path.isAbsolute(file)) return problem;
  return { ...problem, file: path.relative(root, file).replaceAll(path.sep, '/') };
}

export async function validate({ root, flags }: Invocation): Promise<void> {
  const finish = reserveStdout();
  let report: Report = { modules: [], warnings: [] };
  let errors: Diagnostic[] = [];
  try {
    report = await examine(root);
  } catch (error) {
    const problems =
      error instanceof EsmxError ? error.diagnostics : [diagnose.checkFailed(String(error))];
    errors = problems.map((problem) => fromRoot(problem, root));
  }
  const { warnings } = report;
  const ok = errors.length === 0 && !(flags.strict && warnings.length > 0);
  const modules = report.modules.map(({ name, version }) => ({ name, version }));
  const text = [
    ...errors.map((error) => `Error ${formatDiagnostic(error)}`),
    ...warnings.map((warning) => `Warning ${formatDiagnostic(warning)}`),
    errors.length > 0
      ? `[esmx] Not valid: ${count(errors.length, 'error')}`
      : `[esmx] ${count(modules.length, 'module')} linked: no errors, ${count(warnings.length, 'warning')}`,
  ];
  const json = { format: FORMAT, ok, modules, errors, warnings };
  await finish(flags.json ? JSON.stringify(json, null, 2) : `\n${text.join('\n\n')}`, ok ? 0 : 1);
}

export async function inspect({ root, flags }: Invocation): Promise<void> {
  const finish = reserveStdout();
  const report = await examine(root);
  const file =
    typeof flags.out === 'string'
      ? path.resolve(root, flags.out)
      : path.join(cacheFolder(root), 'inspect.html');
  const page = renderPage(report);
  try {
    await mkdir(path.dirname(file), { recursive: true });
    await writeFile(file, page);
  } catch (error) {
    throw new EsmxError(diagnose.cannotWrite(file, (error as Error).message), { cause: error });
  }
  await finish(`\n${formatReport(report)}\n\n[esmx] The graph is at ${pathToFileURL(file)}`, 0);
}

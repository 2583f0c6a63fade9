// Measuring beside an earlier commit. A suite's `beside` export gets that checkout's folder.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { REPO, stopAll } from './support.mjs';

function run(command, args, cwd) {
  const { status } = spawnSync(command, args, { cwd, stdio: ['ignore', 2, 2] });
  if (status !== 0) throw new Error(`"${[command, ...args].join(' ')}" failed in ${cwd}.`);
}

function commitOf(name, cwd) {
  const args = ['rev-parse', '--verify', '--quiet', '--end-of-options', `${name}^{commit}`];
  return spawnSync('git', args, { cwd, encoding: 'utf8' }).stdout?.trim();
}

/** Takes a built checkout as it is. A commit is cloned, installed and built once, and kept. */
export async function checkOut(name) {
  const given = path.resolve(process.env.INIT_CWD ?? '.', name);
  if (name && existsSync(path.join(given, 'packages/core/dist'))) {
    const label = commitOf('HEAD', given)?.slice(0, 7) || path.basename(given);
    return { label, folder: realpathSync(given) };
  }
  const commit = commitOf(name, REPO);
  if (!commit)
    throw new Error(`--beside takes a commit or a built checkout. "${name}" is neither.`);
  // Outside the repository, so that it cannot find today's packages above itself.
  const folder = path.join(realpathSync(tmpdir()), `esmx-bench-${process.getuid?.()}`, commit);
  if (!existsSync(folder)) {
    mkdirSync(path.dirname(folder), { recursive: true, mode: 0o700 });
    run('git', ['clone', '--quiet', '--no-checkout', REPO, folder], REPO);
  }
  run('git', ['checkout', '--quiet', '--detach', commit], folder);
  run(process.execPath, ['scripts/setup.mjs'], folder);
  return { label: commit.slice(0, 7), folder };
}

/** Maps `{ ours, other }`, one side after the other. */
export async function eachSide({ ours, other }, map) {
  return { ours: await map(ours, 'ours'), other: await map(other, 'other') };
}

/** As `within`, for a project that `make` sets up in each checkout. */
export async function* withinBoth(earlier, make, measure) {
  const projects = await eachSide({ ours: REPO, other: earlier }, make);
  try {
    yield* measure(projects);
  } finally {
    await stopAll();
    await eachSide(projects, (project) => project.remove());
  }
}

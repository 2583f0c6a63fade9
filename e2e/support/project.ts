import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { connect, createServer } from 'node:net';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from '@playwright/test';

export const REPO = fileURLToPath(new URL('../..', import.meta.url));
const BIN = 'packages/core/bin/esmx.js';
export const ESMX = path.join(REPO, BIN);

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** A Node process, with all that it has printed. */
export class Process {
  output = '';
  url = '';
  readonly child: ChildProcess;
  readonly exited: Promise<number | null>;

  constructor(args, cwd, env = {}) {
    // With extra certificates, Node reads all of its own as it starts, which triples that time.
    const { FORCE_COLOR, NODE_ENV, NODE_EXTRA_CA_CERTS, ...inherited } = process.env;
    const node = process.env.ESMX_TEST_NODE ?? process.execPath;
    this.child = spawn(node, args, { cwd, env: { ...inherited, ...env } });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        this.output += text;
      });
    }
    this.exited = once(this.child, 'close').then(([code]) => code);
  }

  get isRunning() {
    return this.child.exitCode === null && this.child.signalCode === null;
  }

  waitFor(text) {
    return expect.poll(() => this.output, { timeout: 300_000, intervals: [50] }).toMatch(text);
  }

  stop() {
    this.child.kill('SIGTERM');
    return this.exited;
  }
}

/** Starts a server that takes `PORT`, and waits until it accepts connections. */
export async function startServer(args, cwd, env = {}) {
  const port = env.PORT ?? (await freePort());
  const server = new Process(args, cwd, { HOST: '127.0.0.1', ...env, PORT: String(port) });
  server.url = `http://127.0.0.1:${port}`;
  for (;;) {
    if (!server.isRunning) throw new Error(`The server ended:\n${server.output}`);
    const socket = connect(port, '127.0.0.1');
    const isUp = await once(socket, 'connect').catch(() => false);
    socket.destroy();
    if (isUp) return server;
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
}

/** Modules in a scratch folder inside the repository, so that they find its packages. */
export class Project {
  readonly root: string;
  readonly #esmx: string;
  readonly #processes: Process[] = [];

  /** `repo` may be another checkout, whose packages then build and serve the project. */
  constructor(files = {}, prefix = 'project-', repo = REPO) {
    fs.mkdirSync(path.join(repo, '.scratch'), { recursive: true });
    this.root = fs.mkdtempSync(path.join(repo, '.scratch', prefix));
    this.#esmx = path.join(repo, BIN);
    this.write(files);
  }

  path(...parts) {
    return path.join(this.root, ...parts);
  }

  /** An object is written as JSON, and `{ symlink }` as a link to that path of the repository. */
  write(files) {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
      if (content.symlink) fs.symlinkSync(path.resolve(REPO, content.symlink), this.path(name));
      else if (typeof content === 'string' || Buffer.isBuffer(content)) {
        fs.writeFileSync(this.path(name), content);
      } else fs.writeFileSync(this.path(name), JSON.stringify(content, null, 2));
    }
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  edit(name, from, to) {
    expect(this.read(name)).toContain(from);
    this.write({ [name]: this.read(name).replace(from, to) });
  }

  /** For a hub's options file: on a busy machine a heavy page, or a crowd, outlasts the default. */
  liftDeadline(name) {
    this.edit(name, 'modules: {', 'requestTimeout: 600000, modules: {');
  }

  /** Runs `esmx` to its end in one of the modules. */
  async run(folder, args, env = {}) {
    const command = new Process([this.#esmx, ...args], this.path(folder), env);
    this.#processes.push(command);
    return { code: await command.exited, output: command.output };
  }

  async build(folder, env = {}) {
    const { code, output } = await this.run(folder, ['build'], env);
    expect(code, output).toBe(0);
    return output;
  }

  async serve(folder, args = ['start'], env = {}) {
    const server = await startServer([this.#esmx, ...args], this.path(folder), env);
    this.#processes.push(server);
    return server;
  }

  async remove() {
    await Promise.all(this.#processes.map((each) => each.stop()));
    if (!process.env.ESMX_TEST_KEEP) fs.rmSync(this.root, { recursive: true, force: true });
  }
}

/** The files of one module, under a folder of its name. */
export function module(folder, { pkg = {}, options = '{}', files = {} }) {
  const source = typeof options === 'string' ? options : JSON.stringify(options);
  const all = {
    'package.json': { name: folder, version: '1.0.0', type: 'module', ...pkg },
    'src/entry.node.ts': `export default ${source};\n`,
    ...files,
  };
  return Object.fromEntries(Object.entries(all).map(([name, text]) => [`${folder}/${name}`, text]));
}

/** Links to sibling folders. */
export function links(...names) {
  return Object.fromEntries(names.map((name) => [name, `../${name}/dist`]));
}

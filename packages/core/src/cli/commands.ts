import { isWorker } from '../report/log.ts';
import type { Command } from './command.ts';
import { STORE_COMMANDS, STORE_FLAGS } from './store-commands.ts';

const force = { help: 'Build the unchanged modules too' };
const PORT = 'The port of the default server (3000)';
const production = {
  PORT,
  HOST: 'Its address (all)',
  ESMX_LOG: 'json for a log of one object a line (text)',
  ESMX_DRAIN_DELAY: 'Milliseconds to go on serving after SIGTERM, reported as not ready (0)',
  ESMX_DRAIN_TIMEOUT: 'Milliseconds that open requests get after SIGTERM (10000)',
};

export const COMMANDS: Record<string, Command> = {
  dev: {
    summary: 'Serve this module and the local ones that it links, with hot updates',
    flags: {
      hub: { value: 'folder', help: 'Show this module inside that hub, the rest prebuilt' },
      ...STORE_FLAGS,
    },
    variables: {
      PORT,
      HOST: 'Its address (127.0.0.1)',
      ESMX_ALLOWED_HOSTS: 'More host names to answer to, separated by commas',
    },
    run: async (invocation) => (await import('./dev.ts')).dev(invocation),
  },
  build: {
    summary: 'Build this module and the local ones that it links',
    flags: { force },
    run: async (invocation) => (await import('./build.ts')).build(invocation),
  },
  types: {
    summary: 'Give this module and the local ones that it links their types, without a build',
    flags: { force: { help: 'Write those of the unchanged modules too' } },
    run: async (invocation) => (await import('./types.ts')).types(invocation),
  },
  validate: {
    summary: 'Check that all modules fit together, without starting them or changing a build',
    flags: {
      json: { help: 'Print the result as JSON' },
      strict: { help: 'Fail on warnings too' },
    },
    run: async (invocation) => (await import('./check.ts')).validate(invocation),
  },
  inspect: {
    summary: 'Show who provides what to whom, and write a page with the module graph',
    flags: { out: { value: 'file', help: 'The page (node_modules/.cache/esmx/inspect.html)' } },
    run: async (invocation) => (await import('./check.ts')).inspect(invocation),
  },
  start: {
    summary: 'Serve the built site',
    flags: {
      ...STORE_FLAGS,
      workers: { value: 'count', help: 'Serve from this many processes, replaced when need be' },
      'single-process': { help: 'Follow a store with no supervisor and no workers' },
    },
    variables: production,
    run: async (invocation) => (await import('./start.ts')).start(invocation),
  },
  preview: {
    summary: 'Build, then start',
    flags: { force },
    variables: production,
    async run(invocation) {
      if (!isWorker) await (await import('./build.ts')).buildHere(invocation);
      await (await import('./start.ts')).start(invocation);
    },
  },
  ...STORE_COMMANDS,
};

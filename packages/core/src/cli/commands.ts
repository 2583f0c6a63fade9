import type { Command } from './command.ts';

const force = { help: 'Build the unchanged modules too' };
const PORT = 'The port of the default server (3000)';
const production = {
  PORT,
  HOST: 'Its address (all)',
  ESMX_DRAIN_TIMEOUT: 'Milliseconds that open requests get after SIGTERM (10000)',
};

export const COMMANDS: Record<string, Command> = {
  dev: {
    summary: 'Serve this module and the local ones that it links, with hot updates',
    flags: {
      hub: { value: 'folder', help: 'Show this module inside that hub, the rest prebuilt' },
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
  start: {
    summary: 'Serve the built site',
    variables: production,
    run: async (invocation) => (await import('./start.ts')).start(invocation),
  },
  preview: {
    summary: 'Build, then start',
    flags: { force },
    variables: production,
    async run(invocation) {
      await (await import('./build.ts')).buildHere(invocation);
      await (await import('./start.ts')).start(invocation);
    },
  },
};

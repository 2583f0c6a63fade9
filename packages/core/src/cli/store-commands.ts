import type { Command, Flag } from './command.ts';

/** The flags of the commands that follow a store. */
export const STORE_FLAGS: Record<string, Flag> = {
  store: {
    value: 'store',
    help: 'Take linked modules from this release store: a folder, URL or s3://',
  },
  poll: { value: 'ms', help: 'How often to look for new releases (2000); 0 for never' },
  'public-key': { value: 'file', help: 'Accept only releases signed by this key' },
};

const json = { help: 'Print JSON' };
const force = { help: "Skip the checks against the store's modules; hubs still make theirs" };
const WAITING: Record<string, Flag> = {
  wait: { value: 'hub URL', help: 'Fail unless it goes live on this hub; commas separate several' },
  'wait-timeout': { value: 'ms', help: 'How long to wait for that (120000)' },
};

const SIGNING = { ESMX_SIGNING_KEY: 'The text of the private key, in place of --key' };
const BUCKET = {
  AWS_ENDPOINT_URL: 'For s3://bucket/prefix, another server than AWS; the other AWS_* apply too',
  ESMX_S3_ADDRESSING: 'Whether the bucket is in the "path" or in a "virtual" host name',
};

export const STORE_COMMANDS: Record<string, Command> = {
  publish: {
    summary: "Add this module's build to a release store, and make it current",
    args: ['<store>'],
    flags: {
      key: { value: 'file', help: 'Sign the release with this private key' },
      stage: { value: 'name', help: 'Add it to this stage instead, and print the preview link' },
      keep: { value: 'count', help: 'How many releases of this module stay (20)' },
      ...WAITING,
      force,
      json,
    },
    variables: { ...SIGNING, ...BUCKET },
    run: async (invocation) => (await import('./store.ts')).publish(invocation),
  },
  stage: {
    summary: 'List the stages in a store, or share, promote or drop one',
    args: ['<store>', '[name]'],
    flags: {
      share: { value: 'percent', help: 'Give it to this share of the visitors; 0 for none' },
      promote: { help: 'Make all its releases current at once, and end it' },
      drop: { help: 'End it' },
      key: { value: 'file', help: 'Sign the change with this private key' },
      ...WAITING,
      force,
      json,
    },
    variables: { ...SIGNING, ...BUCKET },
    run: async (invocation) => (await import('./stage.ts')).stage(invocation),
  },
  releases: {
    summary: 'List the releases in a store',
    args: ['<store>'],
    flags: { module: { value: 'name', help: 'Only this module (for a URL: this one)' }, json },
    variables: BUCKET,
    run: async (invocation) => (await import('./store.ts')).releases(invocation),
  },
  rollback: {
    summary: "Undo this module's last publish or promotion, or make the release named current",
    args: ['<store>', '[release]'],
    flags: {
      module: { value: 'name', help: 'Another module than this one' },
      key: { value: 'file', help: 'Sign the rollback with this private key' },
      ...WAITING,
      force,
      json,
    },
    variables: { ...SIGNING, ...BUCKET },
    run: async (invocation) => (await import('./store.ts')).rollback(invocation),
  },
  keygen: {
    summary: 'Write a key pair for signing releases, to <file> and <file>.pub',
    args: ['<file>'],
    run: async (invocation) => (await import('./keygen.ts')).keygen(invocation),
  },
};

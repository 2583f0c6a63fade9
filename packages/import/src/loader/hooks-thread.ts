// Runs on Node's module hooks thread, on versions that have no `module.registerHooks`.
import type { InitializeHook, ResolveHook } from 'node:module';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { type InstanceTables, resolveInInstance } from './instances.ts';

const tables: InstanceTables = new Map();
let inbox: MessagePort;

export const initialize: InitializeHook<MessagePort> = (port) => {
  inbox = port;
};

export const resolve: ResolveHook = (specifier, context, next) => {
  // Tables are posted before the import that needs them, so reading here cannot miss one.
  for (let mail = receiveMessageOnPort(inbox); mail; mail = receiveMessageOnPort(inbox)) {
    for (const [id, table] of mail.message as InstanceTables) tables.set(id, table);
  }
  return resolveInInstance(tables, specifier, context, next);
};

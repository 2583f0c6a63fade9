import nodeModule, { type ResolveFnOutput, type ResolveHookContext } from 'node:module';
import { MessageChannel } from 'node:worker_threads';
import { type InstanceTables, resolveInInstance } from './instances.ts';

type Resolve = (specifier: string, context: ResolveHookContext) => ResolveFnOutput;

/** Node 22.15 and later. */
interface InThreadHooks {
  registerHooks?(hooks: {
    resolve(specifier: string, context: ResolveHookContext, next: Resolve): ResolveFnOutput;
  }): void;
}

const tables: InstanceTables = new Map();
let announce: ((added: InstanceTables) => void) | undefined;

function install(): (added: InstanceTables) => void {
  const { registerHooks } = nodeModule as InThreadHooks;
  if (registerHooks) {
    registerHooks({
      resolve: (specifier, context, next) => resolveInInstance(tables, specifier, context, next),
    });
    return () => {};
  }
  const { port1, port2 } = new MessageChannel();
  nodeModule.register('./hooks-thread.js', import.meta.url, { data: port2, transferList: [port2] });
  port1.unref();
  return (added) => port1.postMessage(added);
}

/** Makes instances known to Node's resolver, hooking into it the first time. */
export function addInstances(instances: InstanceTables): void {
  announce ??= install();
  const added = new Map([...instances].filter(([id]) => !tables.has(id)));
  for (const [id, table] of added) tables.set(id, table);
  if (added.size > 0) announce(added);
}

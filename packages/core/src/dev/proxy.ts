import { type IncomingMessage, type Server, type ServerResponse, STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { formatDiagnostic } from '@esmx/import';
import type { ProxyServer } from 'httpxy';
import type { ProxyOptions } from '../project/options.ts';
import type { SourceModule } from '../project/source-module.ts';
import { diagnose } from '../report/diagnostics.ts';
import { logError, warn } from '../report/log.ts';
import { sendPlain } from '../serve/errors.ts';
import { isTrusted } from './trust.ts';

interface Rule extends ProxyOptions {
  module: string;
  key: string;
}

function rulesOf({ name: module, proxy = {} }: SourceModule): Rule[] {
  return Object.entries(proxy).map(([key, given]) => {
    const options = typeof given === 'string' ? { target: given, changeOrigin: true } : given;
    return { ...options, ws: options.ws ?? /^ws/i.test(options.target), module, key };
  });
}

function matches({ key }: Rule, url: string): boolean {
  return key.startsWith('^') ? new RegExp(key).test(url) : url.startsWith(key);
}

/** Where the answer to a request goes. */
interface Client {
  pass(proxy: ProxyServer): Promise<void>;
  /** The target gave no answer, for the reason in `text`. */
  fail(text: string): void;
}

async function forward(rule: Rule, req: IncomingMessage, client: Client): Promise<void> {
  const { module, key, target, rewrite, changeOrigin, secure, headers } = rule;
  const { createProxyServer } = await import('httpxy');
  if (rewrite) req.url = await rewrite(req.url ?? '/');
  const proxy = createProxyServer({ target, changeOrigin, secure, headers });
  proxy.on('error', ({ code, message }: NodeJS.ErrnoException) => {
    // The origin leaves out a password.
    const problem = diagnose.proxyFailed(module, key, new URL(target).origin, message || `${code}`);
    warn(formatDiagnostic(problem));
    client.fail(formatDiagnostic(problem));
  });
  await client.pass(proxy);
}

function socketClient(req: IncomingMessage, socket: Socket, head: Buffer): Client {
  return {
    pass: (proxy) => proxy.ws(req, socket, {}, head),
    fail: () => (socket.bytesWritten > 0 ? socket.destroy() : refuse(socket, 502)),
  };
}

function refuse(socket: Socket, status: number): void {
  socket.end(`HTTP/1.1 ${status} ${STATUS_CODES[status]}\r\nconnection: close\r\n\r\n`);
}

/** The `proxy` options of the modules in a dev session. */
export class DevProxy {
  #rules: Rule[] = [];
  readonly #servers = new Set<Server>();
  readonly #sockets = new Set<Socket>();

  /** The first rule to match holds, in the order of `modules`. */
  use(modules: SourceModule[]): void {
    this.#rules = modules.flatMap(rulesOf);
  }

  /** Says whether a rule took the request. */
  async answer(req: IncomingMessage, res: ServerResponse): Promise<boolean> {
    const rule = this.#ruleFor(req);
    if (!rule) return false;
    await forward(rule, req, {
      pass: (proxy) => proxy.web(req, res),
      fail: (text) => (res.headersSent ? res.destroy() : sendPlain(res, 502, text)),
    });
    return true;
  }

  /** WebSockets come to a server and not to its request listener, so this must meet the server. */
  attach(server: Server | undefined): void {
    if (!server || this.#servers.has(server) || !this.#rules.some(({ ws }) => ws)) return;
    this.#servers.add(server.on('upgrade', this.#onUpgrade));
  }

  close(): void {
    for (const server of this.#servers) server.off('upgrade', this.#onUpgrade);
    for (const socket of this.#sockets) socket.destroy();
  }

  #ruleFor({ url = '/' }: IncomingMessage): Rule | undefined {
    return url.startsWith('/__esmx/') ? undefined : this.#rules.find((rule) => matches(rule, url));
  }

  readonly #onUpgrade = (
    req: IncomingMessage,
    socket: Socket & { server: Server },
    head: Buffer,
  ): void => {
    const rule = this.#ruleFor(req);
    // The user's own server may have WebSockets of its own.
    if (!rule?.ws && socket.server.listenerCount('upgrade') > 1) return;
    this.#sockets.add(socket);
    socket.on('error', () => socket.destroy()).once('close', () => this.#sockets.delete(socket));
    if (!rule?.ws) refuse(socket, 404);
    else if (!isTrusted(req)) refuse(socket, 403);
    else {
      forward(rule, req, socketClient(req, socket, head)).catch((error) => {
        logError(`The proxy for "${rule.key}" failed:`, error);
        refuse(socket, 500);
      });
    }
  };
}

import { once } from 'node:events';
import http from 'node:http';
import http2 from 'node:http2';
import https from 'node:https';
import type { AddressInfo, Server } from 'node:net';
import { finished } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { Server as TlsServer } from 'node:tls';
import { containedErrors } from '../../report/channels.ts';
import type { Failure, Step } from '../../site/lineup.ts';
import { stackOf } from '../../site/steps.ts';

const HEADERS = { accept: 'text/html', prefer: 'esmx-complete', 'user-agent': 'esmx-trial' };

type Fault = Pick<Failure, 'severity' | 'problem' | 'isLate'>;

/** Reads a page to its end, in the protocol that the server speaks. */
async function statusOf(server: Server, path: string): Promise<number> {
  const isSecure = server instanceof TlsServer;
  const origin = `${isSecure ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const url = new URL(origin + path);
  // The server is in this very process, and its certificate is for a public name.
  const trust = { rejectUnauthorized: false };
  if ('updateSettings' in server) {
    const session = http2.connect(origin, trust).on('error', () => {});
    const stream = session.request({ ...HEADERS, ':path': url.pathname + url.search });
    const [headers] = await once(stream, 'response');
    await finished(stream.resume());
    return headers[':status'];
  }
  const request = (isSecure ? https : http).get(url, { ...trust, headers: HEADERS, agent: false });
  const [response] = await once(request, 'response');
  await finished(response.resume());
  return response.statusCode;
}

/** `contained` are the errors that the router kept from the rest of the page. */
function faultOf(status: number, contained: unknown[], logged: unknown[]): Fault | undefined {
  const [error] = [...contained, ...logged];
  const reason = error === undefined ? '.' : `, after ${stackOf(error)}`;
  if (status >= 500) return { severity: 'failed', problem: `it answered ${status}${reason}` };
  if (status === 404) return { severity: 'missing', problem: 'it answered 404.' };
  if (contained.length === 0) return undefined;
  return { severity: 'partial', problem: `a part of it showed the error view${reason}` };
}

/** Asks the hub's own server for a page, and says what is wrong with the answer. */
export async function visit(
  serving: Promise<Server>,
  step: Step,
  timeout: number,
): Promise<Failure | undefined> {
  const [contained, logged]: [unknown[], unknown[]] = [[], []];
  const onError = (message: unknown): unknown =>
    contained.push((message as { error: unknown }).error);
  containedErrors.subscribe(onError);
  // Whichever framework catches a throw, this is where it ends up.
  const { error: print } = console;
  console.error = (...args: unknown[]) =>
    logged.push(...args.filter((each) => each instanceof Error));

  const answered = serving
    .then((server) => statusOf(server, step.name))
    .then(
      (status) => faultOf(status, contained, logged),
      (error): Fault => ({ severity: 'failed', problem: stackOf(logged[0] ?? error) }),
    );
  const problem = `it did not finish within ${timeout} ms (trial.timeout).`;
  const fault = await Promise.race([
    answered,
    sleep<Fault>(timeout, { severity: 'failed', problem, isLate: true }),
  ]);
  containedErrors.unsubscribe(onError);
  console.error = print;
  return fault && { ...step, ...fault };
}
